import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serveUi } from '@tammar/ui';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';

let stateDir;
beforeEach(() => {
  stateDir = mkdtempSync(join(tmpdir(), 'tammar-ui-'));
  return () => rmSync(stateDir, { recursive: true });
});

async function start(options = {}) {
  const session = {
    projectDir: '/pottery',
    subscribe: () => () => {},
    source: vi.fn(async (file) => `text of ${file}`),
    debugAddress: async (id) => `http://127.0.0.1:1/${id}`,
    fileView: () => Promise.reject(new Error('no engine')),
    setUnsaved: vi.fn(),
  };
  const ui = await serveUi({ session, stateDir, ...options });
  onTestFinished(ui.close);
  return { ...ui, session, url: new URL(ui.address) };
}

async function request(url, headers = {}) {
  const [response] = await once(get(url, { headers, agent: false }), 'response');
  return response.resume();
}

async function connect(url, options) {
  const socket = new WebSocket(String(url).replace('http', 'ws'), options);
  const next = async () => JSON.parse((await once(socket, 'message'))[0]);
  const call = (method, ...args) => {
    socket.send(JSON.stringify({ id: 1, method, args }));
    return next();
  };
  return { socket, call, welcome: await next() };
}

test('serves the page under a strict policy, and sets no cookie', async () => {
  const { url } = await start();
  const { statusCode, headers } = await request(url);
  expect(statusCode).toBe(200);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(headers['set-cookie']).toBeUndefined();
  expect((await request(`${url.origin}/debug${url.search}&test=a`)).headers.location).toBe(
    'http://127.0.0.1:1/a',
  );
  expect((await request(`${url.origin}/server.js${url.search}`)).statusCode).toBe(404);
});

test('refuses a missing secret, a foreign host and a foreign origin', async () => {
  const { url } = await start();
  const refused = [
    [url.origin],
    [`${url.origin}/debug?test=a&secret=wrong`],
    [url, { host: 'other.test' }],
    [url, { origin: 'http://other.test' }],
    [`${url.origin}/salt`, { host: 'other.test' }],
  ];
  for (const [address, headers] of refused) {
    expect((await request(address, headers)).statusCode).toBe(403);
    await expect(connect(address, { headers })).rejects.toThrow('403');
  }
});

test('passes on only the calls that the page makes', async () => {
  const { url, session } = await start();
  const { call, welcome } = await connect(url);
  expect(welcome.project).toBe('pottery');
  expect(await call('source', 'a.js')).toMatchObject({ value: 'text of a.js' });
  expect(await call('fileView', 'a.js')).toMatchObject({ error: 'no engine' });

  for (const text of [
    '{',
    'null',
    '{"method":"setUnsaved","args":["a.js",""]}',
    '{"method":"source","args":[1]}',
  ]) {
    const { socket } = await connect(url);
    socket.send(text);
    expect((await once(socket, 'close'))[0]).toBe(1008);
  }
  expect(session.setUnsaved).not.toHaveBeenCalled();
  expect(session.source).toHaveBeenCalledTimes(1);
});

test('keeps its port and key across starts, but never takes a key to another port', async () => {
  writeFileSync(join(stateDir, 'page.json'), 'cut off {');
  const first = await start();
  const { key } = (await connect(first.url)).welcome;
  if (process.platform !== 'win32') expect(statSync(join(stateDir, 'page.json')).mode & 0o777).toBe(0o600);
  await first.close();

  const second = await start();
  expect(second.url.port).toBe(first.url.port);
  expect(second.url.search).not.toBe(first.url.search);
  expect((await connect(second.url)).welcome.key).toBe(key);

  const beside = await start();
  expect(beside.url.port).not.toBe(first.url.port);
  expect((await connect(beside.url)).welcome.key).not.toBe(key);
});

test('says so when the port that was asked for is taken', async () => {
  const port = Number((await start()).url.port);
  await expect(start({ port })).rejects.toThrow(`cannot use port ${port}: another program is using it`);
});
