import { Script } from 'node:vm';
import { TammarError } from '../tammar-error.js';

/** The text of an expression that gives the function anew, whichever syntax it was written in. */
export function functionText(key: string, action: (...args: never[]) => unknown): string {
  const text = Function.prototype.toString.call(action);
  // A method's text is an expression only inside an object.
  for (const candidate of [`(${text}\n)`, `Object.values({ ${text}\n})[0]`]) {
    try {
      new Script(candidate);
      return candidate;
    } catch {
      continue;
    }
  }
  throw new TammarError(
    'bad-config',
    `"${key}" is sent to the sandbox as text, which a bound or built-in function does not have. Write it as a plain function.`,
  );
}
