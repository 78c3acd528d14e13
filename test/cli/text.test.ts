import { expect, test } from 'vitest';
import { formatSize } from '../../lib/wording/figures.ts';
import { formatJson } from '../../lib/cli/terminal/format.ts';
import { parseSize, parseWhen } from '../../lib/cli/arguments/parse.ts';
import { safeFilename } from '../../lib/cli/disk/saveDownload.ts';
import { parseAddress } from '../../lib/cli/command/server.ts';
import { DAY_MS, GB, HOUR_MS, MB, MINUTE_MS } from '../../lib/contract/limits.ts';

test.each([
  ['30m', { inMs: 30 * MINUTE_MS }],
  ['1.5h', { inMs: 1.5 * HOUR_MS }],
  ['7D', { inMs: 7 * DAY_MS }],
  ['2 weeks', { inMs: 14 * DAY_MS }],
  ['Never', { at: null }],
  [' 2031-03-05 ', { at: '2031-03-05' }],
])('reads the expiry %j', (text, when) => {
  expect(parseWhen(text)).toEqual(when);
});

test.each(['', '24', '0d', '-1d', '3M', '3mo', '99999999y', '03/04/2031'])(
  'refuses the expiry %j',
  (text) => {
    expect(() => parseWhen(text)).toThrow(/such as 30m/);
  },
);

test.each([
  ['0', 0, '0 B'],
  ['500MB', 500 * MB, '500 MB'],
  ['1.5 GiB', 1.5 * GB, '1.5 GB'],
  ['2g', 2 * GB, '2 GB'],
  ['1048575', MB - 1, '1 MB'],
])('reads and shows the size %j', (text, bytes, shown) => {
  expect(parseSize(text)).toBe(bytes);
  expect(formatSize(bytes)).toBe(shown);
});

test.each(['', 'MB', '-1', '5 parsecs'])('refuses the size %j', (text) => {
  expect(() => parseSize(text)).toThrow(/such as 500MB/);
});

test.each([
  ['files.example.com', 'https://files.example.com'],
  ['localhost:3000', 'http://localhost:3000'],
  ['localhost.example.com', 'https://localhost.example.com'],
])('takes the address %j for %s', (text, origin) => {
  expect(parseAddress(text).origin).toBe(origin);
});

test.each([
  ['Résumé 履歴書 🧺.pdf', 'Résumé 履歴書 🧺.pdf'],
  ['.editorconfig', '.editorconfig'],
  ['/etc/passwd', 'passwd'],
  ['..\\..\\notes.txt', 'notes.txt'],
  ['..', 'download'],
  ['folder/', 'download'],
  ['photo\u202egnp.txt', 'photo_gnp.txt'],
  [`${'履'.repeat(251)}.pdf`, `${'履'.repeat(83)}.pdf`],
])('saves the name %j as %j', (name, saved) => {
  expect(safeFilename(name)).toBe(saved);
});

test('writes JSON that holds no control character and reads back the same', () => {
  const value = { name: 'a\n\x1b\x7f\x9b\u202e\u2028b' };
  expect(formatJson(value)).toBe('{\n  "name": "a\\n\\u001b\\u007f\\u009b\\u202e\\u2028b"\n}');
  expect(JSON.parse(formatJson(value))).toEqual(value);
});
