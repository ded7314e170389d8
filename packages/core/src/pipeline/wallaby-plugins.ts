// What postprocessors written for Wallaby rely on, beyond its manual.

type WithFail<T> = Promise<T> & { fail: Promise<T>['catch'] };

/** Wallaby's promises come from Q, where `catch` is also called `fail`. */
export function withFail<T>(promise: Promise<T>): WithFail<T> {
  const then = promise.then.bind(promise);
  return Object.assign(promise, {
    then: (...handlers: Parameters<typeof then>) => withFail(then(...handlers)),
    fail: (handler: Parameters<Promise<T>['catch']>[0]) => withFail(then(undefined, handler)),
  }) as WithFail<T>;
}

/** Plugins put their loader at -1 and their modules at no order, and patterns count from 1. */
export const DEFAULT_CREATED_ORDER = 0;

/**
 * After an add or a delete, plugins build everything anew under fresh names, and leave it to us to drop the old
 * files. One that made nothing in answer to an add has not started afresh, and keeps its files.
 */
export function startsAfresh(batch: { added: boolean; deleted: boolean }, filesCreated: number): boolean {
  return batch.deleted || (batch.added && filesCreated > 0);
}
