import { request } from 'node:http';
import { expect, test } from 'vitest';
import { createProject, scriptConfig } from './harness/project.js';

function ask(origin, path, headers) {
  return new Promise((resolve, reject) => {
    request(origin, { path, headers })
      .on('response', (response) => resolve(response.resume().statusCode))
      .on('upgrade', (response, socket) => (socket.destroy(), resolve(response.statusCode)))
      .on('error', reject)
      .end();
  });
}

test('the server answers its own pages, and nothing else, with what is tracked, and nothing else', async () => {
  const project = createProject({
    // The test learns the cookie as only the project's own code can.
    'wallaby.js': scriptConfig(
      `middleware: (app) => app.get('/cookie', (request, response) => response.send(request.headers.cookie)),`,
    ),
    '.env': 'TOKEN=1',
    'src/data.json': '{}',
    'src/frame.html': `<script>fetch('data.json').then(({ status }) => parent.postMessage(status))</script>`,
    'test/a.spec.js': `it('reaches the server from a frame', async () => {
      document.body.appendChild(document.createElement('iframe')).src = 'src/frame.html';
      expect((await new Promise((done) => (onmessage = done))).data).toBe(200);
      console.log(location.origin);
      console.log(await (await fetch('cookie')).text());
    });`,
  });
  const { tests } = await project.watch().settled();
  expect(tests).toMatchObject([{ status: 'passed' }]);
  const [origin, cookie] = tests[0].logs.map(({ text }) => text);
  expect(origin).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);

  const data = (headers) => ask(origin, '/src/data.json', headers);
  expect(await data({ cookie })).toBe(200);
  expect(await data({})).toBe(403);
  expect(await data({ cookie: cookie.replaceAll('=', '=x') })).toBe(403);
  expect(await data({ cookie, host: 'other.test' })).toBe(403);
  expect(await data({ cookie, origin: 'http://other.test' })).toBe(403);
  expect(await data({ cookie, 'sec-fetch-site': 'same-site' })).toBe(403);
  for (const path of [
    '/.env',
    '/wallaby.js',
    '/src/../.env',
    '/src/%2e%2e/.env',
    '/%',
    '/__tammar__/../index.js',
  ]) {
    expect(await ask(origin, path, { cookie }), path).toBe(404);
  }

  const upgrade = {
    connection: 'upgrade',
    upgrade: 'websocket',
    'sec-websocket-version': 13,
    'sec-websocket-key': 'A'.repeat(22) + '==',
  };
  for (const sandbox of [1, 2, 3]) {
    const path = `/__tammar__/socket?sandbox=${sandbox}`;
    expect(await ask(origin, path, upgrade)).toBe(403);
    expect(await ask(origin, path, { ...upgrade, cookie, origin: 'http://other.test' })).toBe(403);
  }
});
