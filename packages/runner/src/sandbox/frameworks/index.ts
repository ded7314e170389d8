import type { Adapter, AdapterOptions } from './adapter.js';
import { JasmineAdapter } from './jasmine.js';
import { MochaAdapter } from './mocha.js';
import { QUnitAdapter } from './qunit.js';

const ADAPTERS = { jasmine: JasmineAdapter, mocha: MochaAdapter, qunit: QUnitAdapter };

export function createAdapter(options: AdapterOptions): Adapter {
  return new ADAPTERS[options.settings.framework](options);
}
