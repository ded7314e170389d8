import { Error } from '../../sandbox/built-ins.js';
import type { InnerSandbox } from '../../sandbox/sandbox.js';

/** Ends the process whatever timers and servers the tests left open. Their `exit` listeners still run. */
export const exit = process.exit.bind(process);

/** Keeps tests from ending the process, or writing to it, unheard. Call once the sandbox has the console. */
export function captureProcess(sandbox: InnerSandbox): void {
  process.on('uncaughtException', (error) => sandbox.uncaught(error));
  process.on('unhandledRejection', (reason) => sandbox.rejected(reason));
  process.exit = (code) => {
    const message = `process.exit(${code ?? ''}) was called. Stub it, or run that code in a child process.`;
    sandbox.halt(new Error(message));
    return exit(1);
  };
  captureStream(process.stdout, console.log);
  // Not `console.error`, which may be set to fail a test.
  captureStream(process.stderr, console.warn);
}

function captureStream(stream: NodeJS.WriteStream, log: (text: string) => void): void {
  const { nextTick } = process;
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    const text = typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString();
    if (text) log(text.replace(/\r?\n$/, ''));
    const callback = rest.at(-1);
    if (typeof callback === 'function') nextTick(callback);
    return true;
  };
}
