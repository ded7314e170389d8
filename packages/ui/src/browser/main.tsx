import { render } from 'preact';
import { App } from './components/app.js';
import { Store } from './state/store.js';
import { restoreTheme } from './state/theme.js';

restoreTheme();
render(<App store={new Store()} />, document.body);
