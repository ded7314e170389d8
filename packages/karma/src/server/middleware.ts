import { extname, resolve } from 'node:path';
import { type Config, servedPath } from '@tammar/core';
import type { FileList } from '../files/file-list.js';
import type { Page } from '../page/postprocessor.js';
import { isWithin, withSlashes } from '../project-root.js';
import type { Settings } from '../settings/settings.js';
import type { Translation } from '../translation.js';
import { pathAt } from './addresses.js';
import type { Handler, Request } from './handler.js';
import { proxyHandler } from './proxies.js';

/** Where karma-webpack 4 serves what webpack emits. */
const LEGACY_ASSETS = '/_karma_webpack_/';

function rewrite(request: Request, path: string): void {
  request.url = `/${path.split('/').map(encodeURIComponent).join('/')}`;
}

/** tammar's own loads of scripts carry a version, and no proxy or plugin of the suite's may take them. */
const isOwn = ({ url }: Request): boolean => /^\/(__tammar__\/|$|\?)|\?v=[\w-]+$/.test(url);

function headerHandler(settings: Settings): Handler {
  const headers = (settings.customHeaders ?? []).map((each) => ({ ...each, match: new RegExp(each.match) }));
  return (request, response, next) => {
    const isPage = /^(document|iframe)$/.test(String(request.headers['sec-fetch-dest'])) && isOwn(request);
    const path = isPage
      ? '/context.html'
      : (pathAt(settings, request.url) ?? request.url.replace(/\?.*/s, ''));
    for (const { match, name, value } of headers) if (match.test(path)) response.setHeader(name, value);
    next();
  };
}

/** Answers Karma's addresses of the files that are served. */
function fileHandler(settings: Settings, page: Page): Handler {
  const mediaTypes = new Map(
    Object.entries(settings.mime ?? {}).flatMap(([type, extensions]) =>
      extensions.map((each) => [`.${each}`, type]),
    ),
  );
  return (request, response, next) => {
    const absolute = pathAt(settings, request.url) ?? '';
    const path = page.served.get(absolute);
    if (path === undefined) return next();

    const mediaType = mediaTypes.get(extname(absolute));
    if (mediaType) {
      // The file server sets a type of its own later.
      const setHeader = response.setHeader.bind(response);
      response.setHeader = (name, value) => setHeader(name, /^content-type$/i.test(name) ? mediaType : value);
      response.setHeader('Content-Type', mediaType);
    }
    rewrite(request, path);
    next('router');
  };
}

/** What is left is an asset of webpack's, or a file that is not there yet and whose arrival must rerun the test. */
function lastHandler({ settings, root }: Translation, list: FileList, page: Page): Handler {
  const outputPath = page.build?.outputPath && withSlashes(resolve(root, page.build.outputPath));
  return (request, _response, next) => {
    const absolute = pathAt(settings, request.url);
    if (request.url.startsWith(LEGACY_ASSETS)) request.url = request.url.slice(LEGACY_ASSETS.length - 1);
    else if (absolute && outputPath && isWithin(outputPath, absolute))
      rewrite(request, absolute.slice(outputPath.length + 1));
    else if (absolute) rewrite(request, servedPath(list.relative(absolute)));
    next();
  };
}

/** Karma's server, in Karma's order, in front of tammar's. */
export async function toMiddleware(
  translation: Translation,
  list: FileList,
  page: Page,
): Promise<Config['middleware']> {
  const { settings, plugins, ignore } = translation;
  const start = async (names: string[] = []): Promise<unknown[]> => {
    if (names.includes('webpackBlocker')) ignore('middleware (webpackBlocker)');
    return Promise.all(
      names.filter((name) => name !== 'webpackBlocker').map((name) => plugins.start('middleware', name)),
    );
  };
  const passOwn: Handler = (request, _response, next) => {
    const isKarmas = pathAt(settings, request.url) !== undefined;
    next(isOwn(request) && !isKarmas ? 'router' : undefined);
  };
  const files = fileHandler(settings, page);
  const handlers = [
    headerHandler(settings),
    passOwn,
    ...(await start(settings.beforeMiddleware)),
    files,
    proxyHandler(settings),
    files,
    ...(await start(settings.middleware)),
    lastHandler(translation, list, page),
  ];
  return (app, express) => app.use(express.Router().use(handlers));
}
