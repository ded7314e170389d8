import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { listPackages } from './workspace/packages.mjs';

for (const { dir, manifest } of listPackages()) {
  const { messages } = await publint({ pkgDir: dir, level: 'warning', strict: true });
  for (const message of messages) console.error(`${manifest.name}: ${formatMessage(message, manifest)}`);
  if (messages.length > 0) process.exitCode = 1;
}
