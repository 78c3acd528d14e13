import { expect, test } from 'vitest';
import { DAY, HOUR, iso } from '../api/support/api.ts';
import { entries, makeFolder, snapshot, store } from '../api/support/folders.ts';
import { body, data } from '../api/support/http.ts';
import { sha256 } from '../fixtures/bytes.ts';
import { expectSound } from '../faults/support/audit.ts';
import { useCast } from '../faults/support/cast.ts';

const cast = useCast({ proxy: false });
const KEEP = { days: 7, daily: 30, weekly: 12, monthly: 12 };
const PATHS = ['a', 'b', 'c/d'];

/** The monthly ends only begin to go after a year, so it takes longer than that to see the level. */
const DAYS = 430;

test('a year of hourly pushes levels off, and every kept time is whole', { timeout: 0 }, async () => {
  const { stack, owner } = cast;
  const startMs = Math.ceil(stack.now() / DAY) * DAY;
  const goTo = (ms) => stack.advanceClock(startMs + ms - stack.now());
  goTo(0);
  const folder = await makeFolder(owner, { keep: KEEP });
  const textAt = (hour) => `hour ${String(hour).padStart(5, '0')}`;
  const levels = [];

  for (let hour = 0; hour < DAYS * 24; hour++) {
    goTo((hour + 0.5) * HOUR);
    await store(owner, folder, PATHS[hour % PATHS.length], textAt(hour));
    await snapshot(owner, folder);
    if (hour % 24 < 23) continue;
    await stack.runSchedule();
    if (hour % (24 * 10) < 24 * 10 - 1) continue;
    const {
      version,
      change,
      span,
      snapshot: snapshots,
    } = Object.groupBy(await stack.scanTable(), ({ kind }) => kind);
    const { usedBytes } = await body(owner.get('/api/me'));
    levels.push([version.length, change.length, span.length, snapshots.length, usedBytes / textAt(0).length]);
  }

  // The last days and one more, and each file at each end.
  const most = (KEEP.days + 1) * 24 + (KEEP.daily + KEEP.weekly + KEEP.monthly) * PATHS.length;
  expect(Math.max(...levels.flat())).toBeLessThanOrEqual(most);
  const afterAYear = levels[36];
  for (const [index, level] of levels.at(-1).entries())
    expect(Math.abs(level - afterAYear[index])).toBeLessThanOrEqual(3 * PATHS.length);

  const today = startMs + (DAYS - 1) * DAY;
  const startsOfDays = Array.from({ length: DAYS - 1 }, (_, back) => new Date(today - back * DAY));
  const ends = [
    ...startsOfDays.slice(0, KEEP.daily),
    ...startsOfDays.filter((day) => day.getUTCDay() === 1).slice(0, KEEP.weekly),
    ...startsOfDays.filter((day) => day.getUTCDate() === 1).slice(0, KEEP.monthly),
  ].map((day) => day - 1);
  const hours = Array.from({ length: KEEP.days * 24 - 1 }, (_, back) => today + (23 - back) * HOUR - 1);
  for (const atMs of [...ends, ...hours]) {
    const last = Math.floor((atMs - startMs) / HOUR);
    const expected = PATHS.map((path, index) => ({
      path,
      sha256: sha256(textAt(last - ((last - index) % PATHS.length))),
    }));
    expect(await entries(owner, folder, { at: iso(atMs) }), iso(atMs)).toMatchObject({
      data: expected,
      complete: true,
    });
  }
  expect(await data(owner.post(`${folder.route}/rewind`, { at: iso(ends.at(-1)) }))).toMatchObject({
    reverted: 3,
    complete: true,
  });
  await expectSound(stack, [owner]);
  console.log(JSON.stringify(levels));
});
