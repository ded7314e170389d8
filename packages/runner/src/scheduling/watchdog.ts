const TICKS = 20;

export interface Watchdog {
  /** The sandbox has been heard from. */
  feed(): void;
  stop(): void;
}

/**
 * Barks once, after `limit` milliseconds without food. It counts ticks and not time, so that a long build in this
 * process, or a laptop's sleep, is not taken for a sandbox's silence.
 */
export function startWatchdog(limit: number, bark: () => void): Watchdog {
  let silentTicks = 0;
  const timer = setInterval(() => {
    if (++silentTicks <= TICKS) return;
    clearInterval(timer);
    bark();
  }, limit / TICKS);
  return { feed: () => void (silentTicks = 0), stop: () => clearInterval(timer) };
}
