import { setTimeout as delay } from 'node:timers/promises';
import type { Protocol } from 'puppeteer-core';
import type { ScriptPosition, Tab } from '../launcher.js';
import type { TabRequest } from '../local-launcher.js';
import { createLoss } from '../loss.js';
import type { CDPSession, Connection } from './connection.js';

const PAUSE_LIMIT_MS = 3000;

export async function openChromiumTab(connection: Connection, request: TabRequest): Promise<Tab> {
  const { url, viewport, browserLost } = request;
  // A context has storage, and processes, of its own.
  const context = await connection.send('Target.createBrowserContext');
  const { targetId } = await connection.send('Target.createTarget', { url: 'about:blank', ...context });
  const session = await attach(connection, targetId);

  const loss = createLoss();
  session.on('Inspector.targetCrashed', () => loss.report('The page crashed'));
  session.on('Inspector.detached', () => loss.report('The page was closed'));
  void browserLost.then(loss.report);

  await Promise.all([
    // A page that spins can be paused, but is past enabling its debugger.
    session.send('Debugger.enable', { maxScriptsCacheSize: 0 }),
    session.send('Debugger.setBreakpointsActive', { active: false }),
    session.send('Emulation.setFocusEmulationEnabled', { enabled: true }),
    session.send('Emulation.setDeviceMetricsOverride', { ...viewport, deviceScaleFactor: 1, mobile: false }),
  ]);
  const { errorText } = await session.send('Page.navigate', { url });
  if (errorText) loss.report(`The page could not be opened (${errorText})`);

  return {
    lost: loss.lost,
    interrupt() {
      const stack = takeStack(session, () => listScripts(connection, targetId)).catch(() => []);
      return Promise.race([stack, delay(PAUSE_LIMIT_MS, [], { ref: false })]);
    },
    async close() {
      loss.dismiss();
      await connection.send('Target.disposeBrowserContext', context).catch(() => {});
    },
  };
}

async function attach(connection: Connection, targetId: string): Promise<CDPSession> {
  const { targetInfo } = await connection.send('Target.getTargetInfo', { targetId });
  return connection.createSession(targetInfo);
}

async function takeStack(
  session: CDPSession,
  scriptUrls: () => Promise<Map<string, string>>,
): Promise<ScriptPosition[]> {
  const { callFrames } = await new Promise<Protocol.Debugger.PausedEvent>((resolve, reject) => {
    session.once('Debugger.paused', resolve);
    session.send('Debugger.pause').catch(reject);
  });
  const urls = await scriptUrls().finally(() => session.send('Debugger.resume'));
  return callFrames.map(({ location }) => ({
    url: urls.get(location.scriptId) ?? '',
    line: location.lineNumber + 1,
    column: (location.columnNumber ?? 0) + 1,
  }));
}

/** A new debugger is told of every live script, which spares a list that would grow with each run. */
async function listScripts(connection: Connection, targetId: string): Promise<Map<string, string>> {
  const session = await attach(connection, targetId);
  const urls = new Map<string, string>();
  session.on('Debugger.scriptParsed', ({ scriptId, url }) => urls.set(scriptId, url));
  await session.send('Debugger.enable');
  await session.detach();
  return urls;
}
