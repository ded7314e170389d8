import { expect, it } from 'vitest';
import { decodeText } from './decode-text.js';

const text = 'é = "👋"';
const utf16 = () => Buffer.from(`\ufeff${text}`, 'utf16le');

it.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
  ['UTF-16', utf16()],
  ['big-endian UTF-16', utf16().swap16()],
])('reads %s, and leaves the bytes alone', (_, bytes) => {
  const before = Buffer.from(bytes);
  expect(decodeText(bytes)).toEqual({ text, valid: true });
  expect(bytes).toEqual(before);
});

it('tells of bytes that are not UTF-8', () => {
  expect(decodeText(Buffer.from('é', 'latin1'))).toEqual({ text: '\ufffd', valid: false });
});
