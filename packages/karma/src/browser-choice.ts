import type { Config } from '@tammar/core';
import type { Ignore } from './settings/ignored-settings.js';
import type { Settings } from './settings/settings.js';

const CHROME = /^(Chrome|Chromium|Edge)(Canary|Beta|Dev)?(Headless)?$/;
const FIREFOX = /^Firefox(Developer|Aurora|Nightly)?(Headless)?$/;
const WINDOW_SIZE = /^--window-size=(\d+)[,x](\d+)$/;

/** tammar's launcher decides these itself. */
const OWN_FLAGS =
  /^-{1,2}(headless|no-sandbox|disable-setuid-sandbox|disable-gpu|disable-dev-shm-usage|remote-debugging-port)(=|$)/;

/** Flags that change what a page can do. Others may start programs, open ports or use a real profile. */
const PAGE_FLAGS =
  /^--(autoplay-policy|lang|accept-lang|js-flags|touch-events|user-agent|blink-settings|hide-scrollbars|mute-audio|host-resolver-rules|ignore-gpu-bl\w+|use-(gl|angle)|use-fake-[\w-]+|force-(device-scale-factor|color-profile|prefers-[\w-]+)|(enable|disable)-(?!remote|logging|extensions-except)[\w-]+)(=|$)/;

/** One local browser from `browsers`: the first Chrome, else the first Firefox, else tammar's default. */
export function chooseBrowser(settings: Settings, ignore: Ignore): NonNullable<Config['env']> {
  const { browsers, customLaunchers = {} } = settings;
  const first = (kind: RegExp): string | undefined =>
    browsers.find((name) => kind.test(customLaunchers[name]?.base ?? name));
  const chrome = first(CHROME);
  const chosen = chrome ?? first(FIREFOX);
  for (const name of browsers) if (name !== chosen) ignore(`browsers (${name})`);
  if (chosen === undefined) return {};

  const env: Config['env'] = { kind: chrome ? 'chrome' : 'firefox' };
  const kept: string[] = [];
  const flags = [customLaunchers[chosen]?.flags].flat().filter((flag) => typeof flag === 'string');
  for (const flag of flags.map((each) => each.trim())) {
    const size = WINDOW_SIZE.exec(flag);
    if (size) env.viewportSize = { width: Number(size[1]), height: Number(size[2]) };
    else if (OWN_FLAGS.test(flag)) continue;
    else if (chrome && PAGE_FLAGS.test(flag) && !/\s/.test(flag)) kept.push(flag);
    else ignore(`customLaunchers.${chosen} (${flag})`);
  }
  return kept.length > 0 ? { ...env, params: { runner: kept.join(' ') } } : env;
}
