import { expect, it } from 'vitest';
import { kindOfCode } from './script-or-module.js';

it.each([
  [`import a from 'a';`, 'module'],
  [`'use strict';import{a}from'a'`, 'module'],
  ['export default 1;', 'module'],
  ['exports.a = 1;', 'module'],
  [`a = require 'a'`, 'module'],
  [
    `(function (root) { if (typeof define === 'function') define([]); else module.exports = 1; })(this);`,
    'either',
  ],
  [`var a = import('./a.js');`, 'unmarked'],
  [`/*\nimport a from 'a';\n*/ var important = loader.require('a');`, 'unmarked'],
])('takes %j for %s', (code, kind) => {
  expect(kindOfCode(code)).toBe(kind);
});
