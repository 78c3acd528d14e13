import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../contract/limits.ts';
import { formatDuration } from '../../wording/figures.ts';

export function formatInstant(time: string, timeStyle: 'short' | 'medium' = 'short'): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle });
}

/** What a `datetime-local` field takes: the local time, with no zone. */
export function localTime(date: Date, unit: 'minutes' | 'seconds'): string {
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * MINUTE_MS);
  return shifted.toISOString().slice(0, unit === 'minutes' ? 16 : 19);
}

export function formatAge(time: string, nowMs: number): string {
  const ageMs = nowMs - Date.parse(time);
  if (ageMs < MINUTE_MS) return 'just now';
  if (ageMs < 14 * DAY_MS) return `${formatDuration(ageMs)} ago`;
  return new Date(time).toLocaleDateString(undefined, { dateStyle: 'medium' });
}

/** The lengths that the page offers for a link or a file, keyed by hours. */
export const LIFETIMES = [
  ['1', 'In 1 hour'],
  ['24', 'In 1 day'],
  ['168', 'In 7 days'],
  ['720', 'In 30 days'],
  ['8760', 'In 1 year'],
] as const;

export const hoursFromNow = (hours: string): string =>
  new Date(Date.now() + Number(hours) * HOUR_MS).toISOString();

/** How long a download's button ignores further presses, each of which could spend a download. */
export const DOWNLOAD_PAUSE_MS = 2000;

/** Two pictures are made at a time, so the last of a drop may take minutes, and a broken one never comes. */
const LOOK_AGAIN_MS = [1500, 4000, 10_000, 30_000, 60_000, 120_000, 240_000];

/** Looks ever less often for what the server does after it has answered. Gives a way to stop. */
export function lookAgain(look: () => void): () => void {
  const timers = LOOK_AGAIN_MS.map((delayMs) => setTimeout(look, delayMs));
  return () => timers.forEach(clearTimeout);
}

export const shiftedBy = (time: string, ms: number): string => new Date(Date.parse(time) + ms).toISOString();

/** Changes with no more than this between them count as one piece of work. */
export const PAUSE_MS = 2 * MINUTE_MS;
