import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import type { Settings } from '../settings/settings.js';

type Roots = Pick<Settings, 'basePath' | 'urlRoot'>;

/** Where Karma serves a file. Takes an absolute path with `/`. */
export function addressOf({ basePath, urlRoot }: Roots, path: string): string {
  return path.startsWith(`${basePath}/`)
    ? `${urlRoot}base${path.slice(basePath.length)}`
    : `${urlRoot}absolute${path}`;
}

/** The absolute path that an address of Karma's stands for. Karma takes it with or without `urlRoot`. */
export function pathAt({ basePath, urlRoot }: Roots, url: string): string | undefined {
  const address = unescape(url.replace(/\?.*/s, ''));
  const [, kind, rest = ''] =
    /^\/(base(?=\/)|absolute(?=\/|\w:))(.+)$/s.exec(
      address.startsWith(urlRoot) ? address.slice(urlRoot.length - 1) : address,
    ) ?? [];
  return kind && posix.normalize(kind === 'base' ? basePath + rest : rest);
}
