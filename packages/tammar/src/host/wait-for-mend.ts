import { statSync } from 'node:fs';

export interface Mend {
  /** Absolute paths, which need not exist. */
  files: string[];
  /** Stop waiting after this long, unless `intactSince` says that another try would fail in the same way. */
  pauseMs: number;
  /** When the files were read. While none has been written since, only a change ends the wait. */
  intactSince?: number;
  signal: AbortSignal;
}

/** Resolves when another start is worth trying, or on abort. */
export async function waitForMend({ files, pauseMs, intactSince, signal }: Mend): Promise<void> {
  if (signal.aborted) return;
  const { waitForChange } = require('@tammar/core') as typeof import('@tammar/core');
  const pause = new AbortController();
  // Watched before their times are read, so that no save falls between the two.
  const change = waitForChange(files, pause.signal);
  const hopeless = intactSince !== undefined && !files.some((file) => changeTime(file) >= intactSince);
  const timer = hopeless ? undefined : setTimeout(() => pause.abort(), pauseMs);
  signal.addEventListener('abort', () => pause.abort(), { once: true });
  await change.finally(() => clearTimeout(timer));
}

function changeTime(file: string): number {
  try {
    return statSync(file).ctimeMs;
  } catch {
    return 0;
  }
}
