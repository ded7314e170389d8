import { setTimeout as delay } from 'node:timers/promises';
import type { ScriptPosition, Tab } from '../launcher.js';
import type { CDPSession, Connection } from './connection.js';

export interface TabRequest {
  url: string;
  viewport: { width: number; height: number };
  browserLost: Promise<string>;
}

export async function openChromiumTab(connection: Connection, request: TabRequest): Promise<Tab> {
  const { url, viewport, browserLost } = request;
  // A context has storage, and processes, of its own.
  const context = await connection.send('Target.createBrowserContext');
  const { targetId } = await connection.send('Target.createTarget', { url: 'about:blank', ...context });
  const { sessionId } = await connection.send('Target.attachToTarget', { targetId, flatten: true });
  const session = connection.session(sessionId);
  if (!session) throw new Error('The tab closed as it opened.');

  let closed = false;
  const lost = new Promise<string>((resolve) => {
    const lose = (cause: string): void => void (closed || resolve(cause));
    session.on('Inspector.targetCrashed', () => lose('the page crashed'));
    session.on('Inspector.detached', () => lose('the page was closed'));
    void browserLost.then(lose);
  });

  const urls = new Map<string, string>();
  session.on('Debugger.scriptParsed', ({ scriptId, url }) => urls.set(scriptId, url));
  await Promise.all([
    session.send('Debugger.enable', { maxScriptsCacheSize: 0 }),
    session.send('Debugger.setBreakpointsActive', { active: false }),
    session.send('Emulation.setFocusEmulationEnabled', { enabled: true }),
    session.send('Emulation.setDeviceMetricsOverride', { ...viewport, deviceScaleFactor: 1, mobile: false }),
  ]);
  await session.send('Page.navigate', { url });

  return {
    lost,
    interrupt: () => pause(session, urls),
    async close() {
      closed = true;
      await connection.send('Target.disposeBrowserContext', context).catch(() => {});
    },
  };
}

function pause(session: CDPSession, urls: Map<string, string>): Promise<ScriptPosition[]> {
  const paused = new Promise<ScriptPosition[]>((resolve) => {
    session.once('Debugger.paused', ({ callFrames }) => {
      session.send('Debugger.resume').catch(() => {});
      resolve(
        callFrames.map(({ location }) => ({
          url: urls.get(location.scriptId) ?? '',
          line: location.lineNumber + 1,
          column: (location.columnNumber ?? 0) + 1,
        })),
      );
    });
  });
  session.send('Debugger.pause').catch(() => {});
  return Promise.race([paused, delay(3000, [], { ref: false })]);
}
