import { InvalidArgumentError } from 'commander';
import type { VersionLife } from '../../client/node.ts';
import { DAY_MS, HOUR_MS, KB, LIMITS, MINUTE_MS } from '../../contract/limits.ts';
import { SIZE_UNITS } from '../../wording/figures.ts';

/** A length of time from now, an ISO 8601 time for the server to judge, or `null` for never. */
export type When = { readonly inMs: number } | { readonly at: string | null };

const UNIT_MS: readonly (readonly [RegExp, number])[] = [
  [/^s(ec(ond)?s?)?$/i, 1000],
  // A capital M could as well mean months.
  [/^m(in(ute)?s?)?$/, MINUTE_MS],
  [/^h((ou)?rs?)?$/i, HOUR_MS],
  [/^d(ays?)?$/i, DAY_MS],
  [/^w(eeks?)?$/i, 7 * DAY_MS],
  [/^y(ears?)?$/i, 365 * DAY_MS],
];
const LONGEST_MS = 1000 * 365 * DAY_MS;

export const WHEN_HELP = 'a length (30m, 12h, 7d, 2w), a date, an ISO 8601 time, or never';

/** Reads a length such as `30m` or `2 weeks`. */
export function lengthMsOf(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([a-z]+)$/i.exec(text) ?? [];
  const ms = Math.round(Number(amount) * (UNIT_MS.find(([pattern]) => pattern.test(unit))?.[1] ?? NaN));
  return ms > 0 && ms <= LONGEST_MS ? ms : undefined;
}

export function parseWhen(input: string): When {
  const text = input.trim();
  if (/^never$/i.test(text)) return { at: null };
  if (/^\d{4}-/.test(text)) return { at: text };
  const inMs = lengthMsOf(text);
  if (inMs !== undefined) return { inMs };
  throw new InvalidArgumentError(
    'Give a length such as 30m, 12h, 7d or 2w, a date such as 2031-03-05, or never.',
  );
}

export function instantOf(when: When): string | null {
  return 'at' in when ? when.at : new Date(Date.now() + when.inMs).toISOString();
}

/** A length is counted by the server's clock, and from the end of an upload, so it is preferred. */
export function expiryOf(when: When | undefined): VersionLife {
  if (when === undefined) return {};
  return 'inMs' in when && when.inMs % MINUTE_MS === 0
    ? { expires: `${when.inMs / MINUTE_MS}m` }
    : { expiresAt: instantOf(when) };
}

export function parseCount(text: string): number {
  const count = /^\d+$/.test(text) ? Number(text) : 0;
  if (count >= 1 && Number.isSafeInteger(count)) return count;
  throw new InvalidArgumentError('Give a whole number of 1 or more.');
}

export function parseCountOrZero(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number.');
}

/** The server would judge it only once the whole push is done. */
export function parseSnapshotName(text: string): string {
  const name = text.trim().normalize();
  if (name !== '' && name.length <= LIMITS.snapshotNameLength && !/\p{Cc}/u.test(name)) return name;
  throw new InvalidArgumentError(
    `Give 1 to ${LIMITS.snapshotNameLength} characters, with no control character.`,
  );
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a port from 0 to 65535.');
}

export function parseSize(text: string): number {
  const [, amount, prefix = ''] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(?:i?b)?|b)?$/i.exec(text.trim()) ?? [];
  const bytes = Math.round(Number(amount) * KB ** SIZE_UNITS.indexOf(`${prefix.toUpperCase()}B`));
  if (Number.isSafeInteger(bytes)) return bytes;
  throw new InvalidArgumentError('Give a size such as 500MB or 10GB.');
}

/** An empty one is most often an unset shell variable, and would leave the file unprotected. */
export function parsePassword(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError('The password is empty.');
}

export const parseRepeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];
