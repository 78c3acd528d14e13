import { DAY_MS, MINUTE_MS } from '../contract/limits.ts';
import { formatDuration } from '../wording/figures.ts';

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

export const formatList = (words: readonly string[]): string => new Intl.ListFormat('en-GB').format(words);
