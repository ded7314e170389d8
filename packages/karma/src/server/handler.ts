import type { IncomingMessage, ServerResponse } from 'node:http';

export type Request = IncomingMessage & { url: string };

/** Express middleware. `next('router')` skips the rest of Karma's handlers. */
export type Handler = (request: Request, response: ServerResponse, next: (signal?: unknown) => void) => void;
