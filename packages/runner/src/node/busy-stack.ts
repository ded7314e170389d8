import { Connection } from 'puppeteer-core/internal/cdp/Connection.js';
import { NodeWebSocketTransport } from 'puppeteer-core/internal/node/NodeWebSocketTransport.js';
import { enableDebugger, takeStack } from '../launchers/debugger.js';
import type { ScriptPosition } from '../launchers/launcher.js';

/** Node, unlike a page, lets a debugger in while it spins, so none is there until then. */
export async function inspectStack(inspectorUrl: string): Promise<ScriptPosition[]> {
  const connection = new Connection(inspectorUrl, await NodeWebSocketTransport.create(inspectorUrl));
  try {
    const urls = await enableDebugger(connection);
    return await takeStack(connection, () => Promise.resolve(urls));
  } finally {
    connection.dispose();
  }
}
