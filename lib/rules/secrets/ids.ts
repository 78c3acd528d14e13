import { createHash, randomInt } from 'node:crypto';

// No dash, which a command line would take for an option, and nothing that a double click stops at.
const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** 130 random bits. */
const ID_LENGTH = 22;

export function newId(): string {
  return Array.from({ length: ID_LENGTH }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
}

export function newSecret(): string {
  return newId() + newId();
}

export function isId(text: string): boolean {
  return /^[0-9A-Za-z]{22}$/.test(text);
}

/** The number rides at the end, so that a version is found by key and needs no index. */
export function newVersionId(versionNumber: number): string {
  return newId() + versionNumber.toString(36);
}

export function versionNumberOf(versionId: string): number | undefined {
  return /^[0-9A-Za-z]{22}[0-9a-z]{1,6}$/.test(versionId)
    ? parseInt(versionId.slice(ID_LENGTH), 36)
    : undefined;
}

export function sha256Hex(data: string | Buffer): string {
  return createHash('sha256').update(data).digest('hex');
}

const TIME_DIGITS = 9;

/** In the year 5188. */
export const LAST_POSITION_MS = 36 ** TIME_DIGITS - 1;

/** Sorts as the times do, and before each id of its own time. */
export const timePosition = (atMs: number): string =>
  Math.min(Math.max(0, atMs), LAST_POSITION_MS).toString(36).padStart(TIME_DIGITS, '0');

export const timeOfId = (id: string): number => parseInt(id.slice(0, TIME_DIGITS), 36);

export const TIMED_ID = /^[0-9a-z]{16}$/;

let last = { atMs: 0, ordinal: 0 };

/** Sorts by time, and within one millisecond in the order in which this process made them. */
export function newTimedId(atMs: number): string {
  last = { atMs, ordinal: last.atMs === atMs ? last.ordinal + 1 : 0 };
  const digits = (value: number, length: number): string =>
    value.toString(36).padStart(length, '0').slice(-length);
  return timePosition(atMs) + digits(last.ordinal, 2) + digits(randomInt(36 ** 5), 5);
}
