import { ApiError } from '../../../lib/contract/errors.ts';
import type { Fields } from './json.ts';

/** Ignoring one of these would leave a file more open than its owner meant. */
export const PROTECTING_FIELDS = [
  'password',
  'visibility',
  'maxDownloads',
  'expiresAt',
  'expires',
  'linkExpiresAt',
];

/** Ignoring one of these would put a file where it was not meant to go, or over a version that was not seen. */
export const PLACING_FIELDS = ['fileId', 'folderId', 'path', 'baseVersion'];

const NEVER_IGNORED = [...PROTECTING_FIELDS, ...PLACING_FIELDS];

const plain = (name: string): string => name.toLowerCase().replace(/[_-]/g, '');

export const isSpellingOf = (name: string, given: string): boolean => plain(given) === plain(name);

export const givenTwice = (name: string): ApiError =>
  new ApiError('INVALID_BODY', `The field "${name}" is given twice, with different values. Send it once.`);

/** Renames the fields that are one of `names` in another case, or with `_` or `-`. */
export function respell(fields: Readonly<Fields>, names: readonly string[]): Fields {
  const byPlainName = new Map(names.map((name) => [plain(name), name]));
  const respelled = new Map<string, unknown>();
  for (const [given, value] of Object.entries(fields)) {
    const name = byPlainName.get(plain(given)) ?? given;
    // Beside the exact spelling, another is an unknown field, unless it is one that must not be dropped.
    if (name !== given && Object.hasOwn(fields, name) && !NEVER_IGNORED.includes(name)) continue;
    if (respelled.has(name) && respelled.get(name) !== value) throw givenTwice(name);
    respelled.set(name, value);
  }
  return Object.fromEntries(respelled);
}
