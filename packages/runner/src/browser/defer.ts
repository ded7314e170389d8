const { port1, port2 } = new MessageChannel();
const post = port2.postMessage.bind(port2);
const callbacks: (() => void)[] = [];

port1.onmessage = () => callbacks.shift()?.();

/** Calls back in a task of its own. Unlike nested timers, these are not held to 4 ms each. */
export function defer(callback: () => void): void {
  callbacks.push(callback);
  post(0);
}
