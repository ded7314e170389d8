import { isUtf8 } from 'node:buffer';

/** Reads UTF-8, or UTF-16 where a byte-order mark says so. The mark is dropped. */
export function decodeText(bytes: Uint8Array): { text: string; valid: boolean } {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const littleEndian = buffer[0] === 0xff && buffer[1] === 0xfe;
  const bigEndian = buffer[0] === 0xfe && buffer[1] === 0xff;
  if (littleEndian || bigEndian) {
    const strayBytes = buffer.length % 2;
    const units = Buffer.from(buffer.subarray(2, buffer.length - strayBytes));
    return { text: (bigEndian ? units.swap16() : units).toString('utf16le'), valid: strayBytes === 0 };
  }
  const marked = buffer[0] === 0xef && buffer[1] === 0xbb && buffer[2] === 0xbf;
  return { text: buffer.toString('utf8', marked ? 3 : 0), valid: isUtf8(buffer) };
}
