import leven from 'leven';
import { ApiError } from '../../../lib/contract/errors.ts';
import type { Fields } from './json.ts';
import { givenTwice, PLACING_FIELDS, PROTECTING_FIELDS, respell } from './spelling.ts';

/** What other services call these fields, and what people guess. Each is tried on `letters=value`. */
const GUESSES: readonly (readonly [RegExp, string])[] = [
  [/^((file|link|share)password|pass(wd|phrase|code)?|pwd?)=/, 'password'],
  [/^(visible=|(is)?private=(true|1|yes|on)$|(is)?public=(false|0|no|off)$)/, 'visibility'],
  [/^(downloads?(limit|max)|(allowed|limit)downloads|maxviews)=/, 'maxDownloads'],
  [/^link(expir|ttl)/, 'linkExpiresAt'],
  [/^(expir(?!yof=)|(ttl|maxdays|validuntil|deleteat|deleteafter)=)/, 'expiresAt or expires'],
];

/** From this length, no word that means something else is two slips away, as `passport` is from `password`. */
const LONG_NAME = 9;

function isSlipFor(name: string, letters: string): boolean {
  const sorted = (text: string): string => Array.from(text).sort().join('');
  const slips = name.length >= LONG_NAME || sorted(name) === sorted(letters) ? 2 : 1;
  return Math.abs(name.length - letters.length) <= slips && leven(name, letters) <= slips;
}

function assertNoNearMiss(given: string, value: unknown): void {
  const letters = given.toLowerCase().replace(/[^a-z]/g, '');
  const text = typeof value === 'string' || typeof value === 'boolean' ? String(value) : '';
  const meant =
    GUESSES.find(([pattern]) => pattern.test(`${letters}=${text.trim().toLowerCase()}`))?.[1] ??
    PROTECTING_FIELDS.find((name) => isSlipFor(name.toLowerCase(), letters));
  if (meant !== undefined) {
    throw new ApiError(
      'INVALID_FIELD',
      `There is no field ${JSON.stringify(given.slice(0, 40))}. Did you mean ${meant}? Nothing was done, so that no file goes unprotected.`,
    );
  }
}

function asksForProtection(name: string, value: unknown): boolean {
  if (value === undefined || value === null || value === '' || value === false) return false;
  return name === 'password' || typeof value !== 'string' || !/^\s*(null|never|public)?\s*$/i.test(value);
}

/**
 * The fields of a request that makes or changes a file, on a route that takes the fields `taken`. Every
 * protection and place that it asks for, however spelled and wherever written, is among them, or it is refused.
 */
export function findProtections(
  body: Readonly<Fields>,
  query: Readonly<Fields>,
  taken: readonly string[],
): Fields {
  const names = [...taken, ...PROTECTING_FIELDS];
  const fields = respell(body, names);
  const inQuery = respell(query, names);
  for (const [given, value] of [...Object.entries(fields), ...Object.entries(inQuery)])
    if (!names.includes(given)) assertNoNearMiss(given, value);

  function takeFromQuery(name: string): void {
    if (name in fields && ![fields[name], JSON.stringify(fields[name])].includes(inQuery[name]))
      throw givenTwice(name);
    fields[name] = inQuery[name];
  }

  for (const name of PLACING_FIELDS) if (taken.includes(name) && inQuery[name]) takeFromQuery(name);
  for (const name of PROTECTING_FIELDS) {
    // Only what protects is taken from the query, so that a stray parameter cannot open a file.
    if (asksForProtection(name, inQuery[name])) takeFromQuery(name);
    if (!taken.includes(name) && asksForProtection(name, fields[name])) {
      throw new ApiError(
        'INVALID_FIELD',
        `${name} does not apply on this route. To protect the file, use PATCH /api/files/{fileId}.`,
      );
    }
  }
  return fields;
}
