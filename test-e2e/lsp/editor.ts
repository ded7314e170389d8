// A client that speaks the protocol to `tammar lsp`, as an editor would.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { createMessageConnection } from 'vscode-languageserver/node';
import { COMMAND, until } from '../harness/project.js';

const WHOLE_FILE = { start: { line: 0, character: 0 }, end: { line: 1000, character: 0 } };

/** `root` is the folder that the editor has open. Lines count from 0 here, as the protocol's do. */
export async function startEditor(project, { root = project.dir, capabilities = {} } = {}) {
  const child = spawn(process.execPath, [COMMAND, 'lsp', '--stdio', '--cache-dir', project.cacheDir], {
    cwd: project.home,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const ended = new Promise((done) => child.on('close', done));
  onTestFinished(() => {
    child.kill();
    return ended;
  });

  const connection = createMessageConnection(child.stdout, child.stdin);
  const published = new Map();
  const messages = [];
  const requests = [];
  let version = 0;
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
    published.set(uri, diagnostics);
  });
  connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
  connection.onRequest((method) => void requests.push(method));
  connection.listen();

  const uriOf = (file) => pathToFileURL(join(root, file)).href;
  const ask = (method, file, params) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(file) }, ...params });
  const tell = (method, file, document, params) =>
    connection.sendNotification(`textDocument/${method}`, {
      textDocument: { uri: uriOf(file), version: ++version, ...document },
      ...params,
    });
  const diagnostics = (file, code) =>
    (published.get(uriOf(file)) ?? []).filter((each) => code === undefined || each.code === code);

  await connection.sendRequest('initialize', { processId: process.pid, rootUri: uriOf(''), capabilities });
  await connection.sendNotification('initialized', {});

  return {
    child,
    ended,
    messages,
    /** The methods of the server's own requests. */
    requests,
    uriOf,
    diagnostics,
    /** Waits for the first diagnostic with this code. */
    diagnostic: (file, code) => until(() => diagnostics(file, code)[0]),
    open: (file) => tell('didOpen', file, { languageId: 'javascript', text: project.read(file) }),
    type: (file, text) => tell('didChange', file, {}, { contentChanges: [{ text }] }),
    save: (file) => tell('didSave', file),
    close: (file) => tell('didClose', file),
    hover: async (file, line) => (await ask('hover', file, { position: { line, character: 0 } }))?.contents,
    lenses: (file) => ask('codeLens', file),
    actions: (file, range) => ask('codeAction', file, { range, context: { diagnostics: [] } }),
    hints: async (file) =>
      (await ask('inlayHint', file, { range: WHOLE_FILE }))
        .map(({ position, label }) => [position.line, label])
        .sort(([a], [b]) => a - b),
    execute: (command) => connection.sendRequest('workspace/executeCommand', command),
    async quit() {
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
      return ended;
    },
  };
}
