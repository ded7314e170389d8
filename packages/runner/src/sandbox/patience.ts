import { clearTimeout, Error, Promise, setTimeout } from './built-ins.js';

export function seconds(milliseconds: number): string {
  return `${milliseconds / 1000} s`;
}

/** Follows `promise`, but rejects with "`what` within 10 s..." if that takes longer than `limit`. 0 is no limit. */
export function within(limit: number, what: string, promise: PromiseLike<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void =>
      reject(new Error(`${what} within ${seconds(limit)}. If it is only slow, raise hangTimeout.`));
    const timer = limit > 0 ? setTimeout(giveUp, limit) : undefined;
    promise.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
