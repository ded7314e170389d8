import type { IncomingMessage, ServerResponse } from 'node:http';

export type Request = IncomingMessage & { url: string };
export type Response = ServerResponse & { sendFile(path: string, options: object): void };

/** Express middleware. `next('router')` skips the rest of Karma's handlers. */
export type Handler = (request: Request, response: Response, next: (signal?: unknown) => void) => void;

export interface Router {
  use(handlers: unknown): Router;
}
