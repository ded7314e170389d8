import * as lsp from 'vscode-languageserver/node';
import { Editor } from './editor.js';
import { addHandlers, CAPABILITIES } from './handlers.js';
import type { LanguageOptions } from './options.js';
import { rootOf, Workspace } from './workspace.js';

/**
 * Serves one editor until it says `exit` or goes away, and closes the session.
 * Resolves with the exit code that the protocol prescribes: 0 if `shutdown` came first, or else 1.
 */
export async function serveLanguage(options: LanguageOptions): Promise<number> {
  const { openSession, input = process.stdin, output = process.stdout } = options;
  // Not `createConnection`, which ends the process without waiting for the session to close.
  const connection = lsp.createProtocolConnection(input, output);
  let workspace: Workspace | undefined;
  let exitCode = 1;

  connection.onRequest(lsp.InitializeRequest.type, (params): lsp.InitializeResult => {
    workspace ??= new Workspace(rootOf(params), new Editor(connection, params.capabilities), openSession);
    addHandlers(connection, workspace);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'tammar' } };
  });
  connection.onRequest(lsp.ShutdownRequest.type, async () => {
    exitCode = 0;
    await workspace?.close();
  });

  await new Promise<void>((resolve) => {
    connection.onNotification(lsp.ExitNotification.type, resolve);
    connection.onClose(resolve);
    connection.listen();
  });
  await workspace?.close();
  connection.dispose();
  input.destroy();
  return exitCode;
}
