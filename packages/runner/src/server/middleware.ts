import { TammarError, type ResolvedConfig } from '@tammar/core';
import type { Response } from 'express';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join, resolve } from 'node:path';
import { pathOf } from '../page/addresses.js';

export type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: (error?: Error) => void,
) => void;

/** Gives the config's `middleware` a real Express app, and tells which files on disk that looks for. */
export async function createMiddleware(
  { middleware, configFile }: ResolvedConfig,
  onRead: (request: IncomingMessage, path: string) => void,
): Promise<Middleware | undefined> {
  if (!middleware) return undefined;
  const { default: express } = await import('express');
  const app = express();

  // A file that is not there yet is never opened, so it is noted where it is asked for.
  const serveStatic: typeof express.static = (root, options) => {
    const serve = express.static(root, options);
    return (request, response, next) => {
      onRead(request, join(resolve(root), join('/', pathOf(request.url ?? '/'))));
      serve(request, response, next);
    };
  };
  const { sendFile } = app.response;
  app.response.sendFile = function (this: Response, path: string, ...rest: unknown[]) {
    const root = (rest[0] as { root?: string } | undefined)?.root;
    if (typeof path === 'string')
      onRead(this.req, root ? join(resolve(root), join('/', path)) : resolve(path));
    Reflect.apply(sendFile, this, [path, ...rest]);
  };
  app.use((request, response, next) => {
    response.setHeader('Cache-Control', 'no-store');
    response.on('pipe', (source: { path?: unknown }) => {
      if (typeof source.path === 'string') onRead(request, resolve(source.path));
    });
    next();
  });

  try {
    await middleware(
      app,
      Object.assign(() => express(), express, { static: serveStatic }),
    );
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new TammarError('bad-config', `${configFile}: middleware threw: ${reason}`, { cause });
  }
  return app as Middleware;
}
