import { join } from 'node:path';
import { startBrowserProcess } from '../browser-process.js';
import type { LocalBrowser } from '../local-launcher.js';
import type { LauncherOptions } from '../options.js';
import { createProfileFolder } from '../profile-folder.js';
import { openChromiumTab } from './chromium-tab.js';
import { findChromium } from './find-chromium.js';
import { chromiumFlags } from './flags.js';

/** Chromium makes a socket 45 characters below its temp folder, and a socket's path has at most 107. */
const LONGEST_TEMP_FOLDER = 60;

export async function startChromium(options: LauncherOptions): Promise<LocalBrowser> {
  const { env, headed = false, logger } = options;
  const { executable, variables } = await findChromium(options);
  const folder = createProfileFolder();
  const isRoot = process.getuid?.() === 0;
  const browser = startBrowserProcess(
    {
      kind: 'chrome',
      executable,
      args: chromiumFlags({
        profile: join(folder, 'profile'),
        headed,
        isRoot,
        platform: process.platform,
        extra: env.flags,
      }),
      variables: {
        TMPDIR: Buffer.byteLength(folder) <= LONGEST_TEMP_FOLDER ? folder : '/tmp',
        BREAKPAD_DUMP_LOCATION: join(folder, 'crashes'),
        ...variables,
        ...env.variables,
      },
      folder,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    },
    logger,
  );
  // Puppeteer loads while the browser starts.
  const connecting = import('./connection.js').then(({ connect }) => connect(browser.child));
  const lost = browser.ended.then((cause) => `Chromium ${cause}`);
  return {
    process: browser,
    ready: browser
      .greet(connecting)
      .then(
        (connection) => (url) =>
          openChromiumTab(connection, { url, viewport: env.viewport, browserLost: lost }),
      ),
  };
}
