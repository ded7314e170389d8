/** The page follows the system's scheme until it is switched, and again once it is switched back. */
export function switchTheme(): void {
  const { dataset } = document.documentElement;
  if (dataset.theme) delete dataset.theme;
  else dataset.theme = matchMedia('(prefers-color-scheme: dark)').matches ? 'light' : 'dark';
  storage()?.setItem('theme', dataset.theme ?? '');
}

export function restoreTheme(): void {
  const theme = storage()?.getItem('theme');
  if (theme) document.documentElement.dataset.theme = theme;
}

/** A browser that blocks site data throws at the very mention. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}
