import { expect, it } from 'vitest';
import { assertRoom, forContent, forOpenUpload, negated, NO_USAGE } from '../../lib/rules/quota.ts';
import { assertRoomIn } from '../../lib/rules/requests.ts';
import { changeExpiry, naturalEnd } from '../../lib/rules/retention.ts';
import { outcome } from './support.ts';

it.each([
  ['fills the quota exactly', forContent(9), forContent(1), undefined],
  ['passes it', forContent(9), forContent(2), 'QUOTA_EXCEEDED'],
  ['shrinks an account that is over it', forContent(20), negated(forContent(1)), undefined],
  ['opens one upload too many', { ...NO_USAGE, openUploads: 200 }, forOpenUpload(0, {}), 'LIMIT_REACHED'],
  ["opens a sender's", { ...NO_USAGE, openUploads: 200 }, forOpenUpload(0, { isUncounted: true }), undefined],
])('judges a change that %s', (_, usage, change, expected) => {
  expect(outcome(() => assertRoom(usage, change, { quota: 10 }))).toBe(expected);
});

it.each([
  [{ files: 1, bytes: 2 }, 3, undefined],
  [{ files: 1, bytes: 2 }, 4, 'QUOTA_EXCEEDED'],
  [{ files: 2, bytes: 2 }, 1, 'LIMIT_REACHED'],
])("counts a request's open uploads %o against a file of %i bytes", (underWay, size, expected) => {
  const request = { allowed: { files: 3, bytes: 10 }, arrived: { files: 1, bytes: 5 }, underWay };
  expect(outcome(() => assertRoomIn(request, size))).toBe(expected);
});

const RETENTION = { enforce: true, min: 100, max: 900, maxSize: 10 };

it('gives a small file a long life, and a large one the least', () => {
  expect([0, 5, 10, 99].map((size) => naturalEnd({ size, createdAtMs: 0 }, RETENTION))).toEqual([
    900, 200, 100, 100,
  ]);
});

it.each([
  ['is shorter', 150, null, 0, 150],
  ['is cut to the curve', null, null, 0, 200],
  ['keeps what was granted before', null, 500, 0, 500],
  ['would delete the file at once', null, null, 200, 'INVALID_EXPIRY'],
])('grants an expiry that %s', (_, requestedMs, grantedMs, nowMs, expected) => {
  const aged = { size: 5, createdAtMs: 0 };
  expect(outcome(() => changeExpiry(requestedMs, grantedMs, aged, RETENTION, nowMs))).toBe(expected);
});
