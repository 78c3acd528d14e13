import { ApiError, EXPIRES_FORMS } from '../contract/errors.ts';
import { DAY_MS, HOUR_MS, LIFETIMES_MS, MINUTE_MS } from '../contract/limits.ts';
import type { WantedExpiry } from '../model/expiry.ts';

/** 20 April 2022. No one means so many hours, so from here up `expires` is a time and not a length. */
const FIRST_EPOCH_MS = 1_650_460_320_000;
const FIRST_EPOCH_SECONDS = FIRST_EPOCH_MS / 1000;
const LAST_EPOCH_SECONDS = 99_999_999_999;

/** There is no capital M, which could as well mean months. */
const UNITS_MS = new Map(
  Object.entries({ m: MINUTE_MS, hH: HOUR_MS, dD: DAY_MS, wW: 7 * DAY_MS, yY: 365 * DAY_MS }).flatMap(
    ([letters, ms]) => Array.from(letters, (letter) => [letter, ms] as const),
  ),
);

/** Later times have no four-digit year. */
export const LAST_INSTANT_MS = Date.parse('9999-12-31T23:59:59.999Z');

const ISO_8601 =
  /^(?<date>\d{4}-\d\d-\d\d)(?:[T ](?<clock>\d\d:\d\d)(?::(?<seconds>\d\d)(?:[.,](?<fraction>\d+))?)? ?(?<zone>Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

const invalid = (message: string): ApiError => new ApiError('INVALID_EXPIRY', message);

export const isoTime = (ms: number): string => new Date(ms).toISOString();
export const isoTimeOrNull = (ms: number | null): string | null => (ms === null ? null : isoTime(ms));

export const hasExpired = (expiresAtMs: number | null, nowMs: number): boolean =>
  expiresAtMs !== null && expiresAtMs <= nowMs;

export const outlasts = (a: number | null, b: number | null): boolean => (a ?? Infinity) > (b ?? Infinity);
export const sooner = (a: number | null, b: number | null): number | null => (outlasts(a, b) ? b : a);
export const later = (a: number | null, b: number | null): number | null => (outlasts(a, b) ? a : b);

function offsetMs(field: string, zone: string): number {
  if (zone.toUpperCase() === 'Z') return 0;
  const digits = zone.slice(1).replace(':', '');
  const hours = Number(digits.slice(0, 2));
  const minutes = Number(digits.slice(2));
  if (hours > 23 || minutes > 59) throw invalid(`${field} has an impossible offset, ${zone}.`);
  return (zone.startsWith('-') ? -1 : 1) * (hours * HOUR_MS + minutes * MINUTE_MS);
}

export function parseInstant(field: string, text: string): number {
  const {
    date,
    clock,
    seconds = '00',
    fraction = '',
    zone,
  }: Partial<Record<string, string>> = ISO_8601.exec(text)?.groups ?? {};
  if (date === undefined) {
    const cause = /^\d{1,2}[/.-]\d{1,2}[/.-]\d{2,4}/.test(text)
      ? 'is ambiguous, as day and month could be either way round'
      : 'is not a time that can be read';
    throw invalid(`${field} ${cause}. Use ISO 8601, such as 2031-03-05 or 2031-03-05T18:00:00Z.`);
  }
  if (clock !== undefined && zone === undefined) {
    throw invalid(`${field} has no time zone. End it with Z or an offset such as +05:30.`);
  }
  const time =
    clock === undefined ? '23:59:59.999' : `${clock}:${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}`;
  const written = `${date}T${time}Z`;
  const ms = Date.parse(written);
  // Date.parse turns 30 February into a day in March.
  if (Number.isNaN(ms) || isoTime(ms) !== written) {
    throw invalid(
      `${field} is an impossible date or time: ${date}${clock ? ` ${clock}:${seconds}` : ''} does not exist.`,
    );
  }
  return ms - offsetMs(field, zone ?? 'Z');
}

function inFuture(field: string, ms: number, nowMs: number, advice = 'Give a time in the future.'): number {
  if (ms <= nowMs) throw invalid(`${field} is in the past (${isoTime(ms)}). ${advice}`);
  return Math.min(ms, LAST_INSTANT_MS);
}

export function readExpiresAt(text: string | null, nowMs: number, field = 'expiresAt'): number | null {
  return text === null ? null : inFuture(field, parseInstant(field, text), nowMs);
}

function readExpires(given: number | string, nowMs: number): WantedExpiry {
  const text = String(given).trim();
  if (/^never$/i.test(text)) return 'never';
  const [, digits, unit] = /^\+?(\d+)(?:\.0+)?(?: ?([a-z]))?$/i.exec(text) ?? [];
  const amount = Number(digits);
  const unitMs = UNITS_MS.get(unit ?? 'h');
  if (!Number.isSafeInteger(amount) || amount === 0 || unitMs === undefined)
    throw invalid(`expires must be ${EXPIRES_FORMS}.`);

  const isSeconds = amount >= FIRST_EPOCH_SECONDS && amount <= LAST_EPOCH_SECONDS;
  if (unit === undefined && (isSeconds || amount >= FIRST_EPOCH_MS))
    return { atMs: inFuture('expires', isSeconds ? amount * 1000 : amount, nowMs, `Give ${EXPIRES_FORMS}.`) };
  return { afterMs: Math.min(amount * unitMs, LAST_INSTANT_MS) };
}

export interface ExpiryFields {
  readonly expiresAt?: string | null;
  readonly expires?: number | string;
}

export function readWantedExpiry({ expiresAt, expires }: ExpiryFields, nowMs: number): WantedExpiry {
  if (expires !== undefined) {
    if (typeof expiresAt === 'string')
      throw invalid(`Give expires or expiresAt, not both. expires takes ${EXPIRES_FORMS}.`);
    return readExpires(expires, nowMs);
  }
  if (expiresAt === undefined) return null;
  const atMs = readExpiresAt(expiresAt, nowMs);
  return atMs === null ? 'never' : { atMs };
}

/** The time that a request names, if a length counts from `fromMs`. */
export function endOf(request: WantedExpiry, fromMs: number): number | null {
  if (request === null || request === 'never') return null;
  return 'atMs' in request ? request.atMs : Math.min(fromMs + request.afterMs, LAST_INSTANT_MS);
}

/** A length counts from the commit, so that a slow upload does not eat into its own life. */
export function requestedExpiry(request: WantedExpiry, nowMs: number): number | null {
  const atMs = endOf(request, nowMs);
  return atMs === null ? null : inFuture('The expiry that this upload asked for', atMs, nowMs);
}

/** When an upload that has not finished is given up. */
export function abandonTime(openedAtMs: number, isChunked: boolean): number {
  return openedAtMs + (isChunked ? LIFETIMES_MS.chunkedUpload : LIFETIMES_MS.presignedUpload);
}
