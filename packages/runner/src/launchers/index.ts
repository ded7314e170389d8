import { startChromium } from './chromium/start-chromium.js';
import type { Launcher } from './launcher.js';
import { createLocalLauncher } from './local-launcher.js';
import type { LauncherOptions } from './options.js';

export type { LauncherOptions };

export function createLauncher(options: LauncherOptions): Launcher {
  return createLocalLauncher('Chromium', () => startChromium(options));
}
