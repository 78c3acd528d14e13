import { expect, it } from 'vitest';
import { thinnableAt } from '../../lib/rules/history/keep.ts';
import { timePosition } from '../../lib/rules/secrets/ids.ts';

const ms = (time) => Date.parse(`${time}Z`);
const NONE = { names: [], shiftedEnds: [] };

// 2 March 2031 is a Sunday.
it.each([
  ['holds no end', '2031-03-04T10:00', '2031-03-04T11:00', { days: 2, daily: 9 }, NONE, '2031-03-06T11:00'],
  [
    "holds a day's end",
    '2031-03-04T10:00',
    '2031-03-05T00:00',
    { days: 2, daily: 9 },
    NONE,
    '2031-03-14T00:00',
  ],
  [
    'begins just after one',
    '2031-03-05T00:00',
    '2031-03-05T01:00',
    { days: 2, daily: 9 },
    NONE,
    '2031-03-07T01:00',
  ],
  [
    "holds a Sunday's end",
    '2031-03-01T10:00',
    '2031-03-04T00:00',
    { days: 1, weekly: 2 },
    NONE,
    '2031-03-17T00:00',
  ],
  [
    "holds a Saturday's only",
    '2031-03-01T10:00',
    '2031-03-02T10:00',
    { days: 1, weekly: 2 },
    NONE,
    '2031-03-03T10:00',
  ],
  [
    "holds a leap February's",
    '2032-02-29T10:00',
    '2032-03-01T10:00',
    { days: 1, monthly: 11 },
    NONE,
    '2033-02-01T00:00',
  ],
  [
    'holds a name',
    '2031-03-04T10:00',
    '2031-03-04T11:00',
    { days: 1 },
    { ...NONE, names: [{ atMs: ms('2031-03-04T10:00') }] },
    null,
  ],
  [
    'ends at a name',
    '2031-03-04T10:00',
    '2031-03-04T11:00',
    { days: 1 },
    { ...NONE, names: [{ atMs: ms('2031-03-04T11:00') }] },
    '2031-03-05T11:00',
  ],
  [
    'holds the start of a push that ran past midnight',
    '2031-03-04T22:00',
    '2031-03-04T23:30',
    { days: 1, daily: 3 },
    { ...NONE, shiftedEnds: [[ms('2031-03-04T23:59:59.999'), ms('2031-03-04T23:00')]] },
    '2031-03-08T00:00',
  ],
])('knows when a span can go that %s', (_, from, until, keep, history, expected) => {
  const span = { fromMs: ms(from), untilMs: ms(until), changeIds: [timePosition(ms(from))] };
  expect(thinnableAt(span, { ...history, keep })).toBe(expected && ms(expected));
});
