import type { SessionEvent } from '@tammar/core';
import type { HostedSession } from '../host/hosted-session.js';

/**
 * A session's events, up to one that `isLast` or until it is closed. Nothing is kept for a caller who subscribes
 * and never iterates, because a generator does nothing before its first turn.
 */
export async function* eventsOf(
  session: HostedSession,
  isLast: (event: SessionEvent) => boolean,
): AsyncGenerator<SessionEvent, void> {
  const queue: SessionEvent[] = [];
  let wake = (): void => {};
  let end: { error?: unknown } | undefined;
  const finish = (outcome: { error?: unknown }): void => {
    end ??= outcome;
    wake();
  };
  session.subscribe((event) => {
    queue.push(event);
    wake();
  });
  void session.closed.then(() => finish({}));
  session.started.catch((error: unknown) => finish({ error }));

  try {
    for (;;) {
      for (const event of queue.splice(0)) {
        yield event;
        if (isLast(event)) return;
      }
      if (queue.length) continue;
      if (end?.error) throw end.error;
      if (end) return;
      await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    await session.close();
  }
}
