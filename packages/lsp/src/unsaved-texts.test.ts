import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { UnsavedTexts } from './unsaved-texts.js';

const FILE = basename(import.meta.filename);
const ON_DISK = readFileSync(import.meta.filename, 'utf8');

let sent;
let texts;
beforeEach(() => {
  vi.useFakeTimers();
  sent = [];
  const setUnsaved = async (_file, text) => void sent.push(text);
  texts = new UnsavedTexts({ projectDir: import.meta.dirname, setUnsaved }, () => {});
  return () => vi.useRealTimers();
});

test('sends only the text at which typing paused, and withdraws it when the edit is undone', () => {
  for (const text of ['a', 'ab', 'abc']) texts.edited(FILE, text);
  vi.runAllTimers();
  texts.edited(FILE, ON_DISK);
  vi.runAllTimers();
  expect(sent).toEqual(['abc', undefined]);
});

test('sends nothing for other line endings, or for an edit that is saved before the pause', () => {
  texts.edited(FILE, ON_DISK.replace(/\r?\n/g, '\r\n').trimEnd());
  vi.runAllTimers();
  texts.edited(FILE, 'a');
  texts.released(FILE);
  vi.runAllTimers();
  expect(sent).toEqual([]);
});
