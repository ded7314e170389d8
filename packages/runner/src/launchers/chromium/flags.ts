/** The browser calls no host by itself, and writes nothing outside its folder. */
const QUIET = [
  '--disable-background-networking',
  '--disable-breakpad',
  '--disable-client-side-phishing-detection',
  '--disable-component-extensions-with-background-pages',
  '--disable-component-update',
  '--disable-crash-reporter',
  '--disable-default-apps',
  '--disable-domain-reliability',
  '--disable-quic',
  '--disable-search-engine-choice-screen',
  '--disable-sync',
  '--metrics-recording-only',
  '--no-default-browser-check',
  '--no-first-run',
  '--no-pings',
  '--password-store=basic',
  '--use-mock-keychain',
];

/** Every tab runs as the one in front would, and nothing waits for a person. */
const UNATTENDED = [
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-hang-monitor',
  '--disable-ipc-flooding-protection',
  '--disable-popup-blocking',
  '--disable-prompt-on-repost',
  '--disable-renderer-backgrounding',
];

/** One process for each tab, and few others. A container's /dev/shm is too small to use. */
const LEAN = ['--disable-dev-shm-usage', '--disable-site-isolation-trials', '--no-startup-window'];

const DISABLED_FEATURES = [
  'AutofillServerCommunication',
  'BackForwardCache',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreloadTopChromeWebUI',
  'SpareRendererForSitePerProcess',
  'Translate',
];

export interface FlagChoices {
  profile: string;
  headed: boolean;
  isRoot: boolean;
  /** The config's own, which come last and so win. */
  extra: readonly string[];
}

export function chromiumFlags({ profile, headed, isRoot, extra }: FlagChoices): string[] {
  // Chromium reads only the last list of features, so the config's is joined to ours.
  const disabling = (flag: string): boolean => flag.startsWith('--disable-features=');
  const features = [...DISABLED_FEATURES, ...extra.filter(disabling).map((flag) => flag.replace(/.*?=/, ''))];
  return [
    ...QUIET,
    ...UNATTENDED,
    ...LEAN,
    `--disable-features=${features.join(',')}`,
    ...(headed ? [] : ['--headless', '--mute-audio', '--enable-unsafe-swiftshader']),
    // As root it does not start otherwise.
    ...(isRoot ? ['--no-sandbox'] : []),
    '--remote-debugging-pipe',
    `--user-data-dir=${profile}`,
    ...extra.filter((flag) => !disabling(flag) && !(headed && flag.startsWith('--headless'))),
  ];
}
