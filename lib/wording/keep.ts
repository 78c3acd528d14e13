import type { Trashed } from '../contract/folders/responses.ts';
import type { Keep } from '../contract/history/requests.ts';
import { plural } from './figures.ts';

/** What is offered to someone who gives no numbers. */
export const SUGGESTED_KEEP = { days: 7, daily: 30, weekly: 12, monthly: 12 } as const satisfies Keep;

/** Such as "every moment of the last 7 days, the ends of the last 12 weeks, and every named time". */
export function describeKeep({ days, daily = 0, weekly = 0, monthly = 0 }: Keep): string {
  const last = (count: number, unit: string): string =>
    `the last ${count === 1 ? unit : plural(count, unit)}`;
  const ends = Object.entries({ day: daily, week: weekly, month: monthly }).flatMap(([unit, count]) =>
    count > 0 ? `the ${count === 1 ? 'end' : 'ends'} of ${last(count, unit)}` : [],
  );
  return [`every moment of ${last(days, 'day')}`, ...ends, 'and every named time'].join(', ');
}

/** The server says so by a time that never comes. */
export const isHeldByName = ({ purgeAt }: Trashed): boolean => purgeAt.startsWith('9999');
