import { TammarError } from '@tammar/core';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { SOCKET_PATH, type PageData } from '../page/messages.js';
import type { RunnerOptions } from '../scheduling/environment.js';
import { findFramework } from '../scheduling/find-framework.js';
import { createGuard, readCookie, readQuery } from './guard.js';
import { createMiddleware } from './middleware.js';
import { createRoutes, SANDBOX } from './routes.js';

/** A page that the server expects. */
export interface Visitor {
  data: PageData;
  onSocket(socket: WebSocket): void;
  /** Each request of the page waits for this. */
  catchUp?(): Promise<void> | undefined;
  onRead?(path: string): void;
}

export interface SandboxServer {
  /** `http://host:port`. */
  origin: string;
  /** The page at `url` is served, and may connect, until `forget`. */
  expect(visitor: Visitor): { url: string; forget(): void };
  close(): Promise<void>;
}

export async function startServer({ config, site, grid, watching }: RunnerOptions): Promise<SandboxServer> {
  const visitors = new Map<string, Visitor>();
  let lastId = 0;
  const visitorOf = (request: IncomingMessage): Visitor | undefined =>
    visitors.get(readCookie(request, SANDBOX) ?? '');
  const onRead = (request: IncomingMessage, path: string): void => visitorOf(request)?.onRead?.(path);

  const { hostname, port } = parseAddress(grid?.address ?? '127.0.0.1');
  const guard = createGuard({ hostnames: [hostname] });
  const routes = createRoutes({
    site,
    framework: { name: config.framework.name, script: findFramework(config).script },
    middleware: await createMiddleware(config, onRead),
    opensAhead: watching,
    pageData: (id) => visitors.get(id)?.data,
    onRead,
  });
  const server = createServer((request, response) => {
    if (!guard.admit(request, response)) return;
    void Promise.resolve(visitorOf(request)?.catchUp?.()).then(() => routes(request, response));
  });

  const sockets = new WebSocketServer({ noServer: true, maxPayload: 0 });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const isOurs = !guard.refusal(request) && request.url?.startsWith(`${SOCKET_PATH}?`);
    const visitor = isOurs && visitors.get(readQuery(request, SANDBOX) ?? '');
    if (!visitor) return void socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    sockets.handleUpgrade(request, socket, head, (opened) => {
      opened.on('error', () => opened.terminate());
      visitor.onSocket(opened);
    });
  });

  await listen(server, hostname, Number(port));
  // Suites that were written for Karma's one page may count on its host's name.
  const name = config.sharedPage && !grid?.address ? 'localhost' : hostname;
  const origin = `http://${name}:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    expect(visitor) {
      const id = String(++lastId);
      visitors.set(id, visitor);
      return { url: `${origin}/?${guard.query}&${SANDBOX}=${id}`, forget: () => visitors.delete(id) };
    },
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}

function parseAddress(address: string): URL {
  const url = `http://${address.replace(/^https?:\/\//, '')}`;
  if (URL.canParse(url)) return new URL(url);
  throw new TammarError(
    'bad-flag',
    `"${address}" is not an address. Give this machine's host, or host:port.`,
  );
}

async function listen(server: Server, hostname: string, port: number): Promise<void> {
  const at = (host?: string): Promise<unknown> => once(server.listen({ host, port }), 'listening');
  try {
    await at(hostname.replace(/^\[|\]$/g, '')).catch((error: NodeJS.ErrnoException) => {
      // A grid in a container knows this machine by a name or number that is none of its own.
      const isForeign = ['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN'].includes(error.code ?? '');
      if (!isForeign || hostname === '127.0.0.1') throw error;
      return at();
    });
  } catch (cause) {
    const message = `The test server cannot listen on ${hostname}: ${(cause as Error).message}. Free that port, or give another address.`;
    throw new TammarError('no-browser', message, { cause });
  }
}
