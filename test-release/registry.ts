import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { until } from '../test-e2e/harness/project.js';
import { run } from './shell.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts verdaccio on loopback. It keeps our packages to itself, and reads all others from npm's registry. */
export async function startRegistry(tools) {
  const host = `127.0.0.1:${await freePort()}`;
  const url = `http://${host}/`;
  const ours = { access: '$all', publish: '$all' };
  const config = {
    storage: join(tools, 'storage'),
    listen: host,
    uplinks: { npm: { url: await run(tools, ['npm', 'config', 'get', 'registry']), timeout: '120s' } },
    packages: { tammar: ours, '@tammar/*': ours, '**': { access: '$all', proxy: 'npm' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  };
  fs.writeFileSync(join(tools, 'verdaccio.json'), JSON.stringify(config));
  const server = spawn(join(tools, 'node_modules/.bin/verdaccio'), ['--config', 'verdaccio.json'], {
    cwd: tools,
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  await until(() => {
    if (server.exitCode !== null) throw new Error('verdaccio did not start.');
    return fetch(`${url}-/ping`).catch(() => false);
  });

  // This stands in for the user's own .npmrc, so no command can reach another registry with a real token.
  const npmrc = join(tools, 'npmrc');
  fs.writeFileSync(npmrc, `registry=${url}\n//${host}/:_authToken=none\naudit=false\nfund=false\n`);
  return {
    url,
    env: { npm_config_userconfig: npmrc, npm_config_registry: url, npm_config_cache: join(tools, 'cache') },
    stop: () => server.kill(),
  };
}
