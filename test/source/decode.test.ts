import { expect, test } from 'vitest';
import { decode } from '../../src/source/files.js';

const TEXT = '# café\ncircuit c(a) {\n}\n';

test.each([
  ['a byte-order mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(TEXT, 'utf16le')],
  ['a legacy code page', Buffer.from(TEXT, 'latin1')],
  ['CRLF and a DOS end mark', Buffer.from(`${TEXT.replaceAll('\n', '\r\n')}\x1a`)],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['no-break spaces', Buffer.from(TEXT.replaceAll(' ', '\u00A0'))],
])('a file with %s reads as the clean one', (_, bytes) => {
  expect(decode({ name: 'f', bytes, directory: '.' }).text).toBe(TEXT);
});
