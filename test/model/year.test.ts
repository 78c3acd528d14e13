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

/** A divisor of 24. A push in every hour takes some minutes, so that is for asking. */
const EVERY_HOURS = Number(process.env.STRATA_PUSH_HOURS ?? 12);
const PER_DAY = 24 / EVERY_HOURS;

test('a year of pushes levels off, and every kept time is whole', { timeout: 0 }, async () => {
  const { stack, owner } = cast;
  const startMs = Math.ceil(stack.now() / DAY) * DAY;
  const goTo = (ms) => stack.advanceClock(startMs + ms - stack.now());
  goTo(0);
  const folder = await makeFolder(owner, { keep: KEEP });
  const textOf = (push) => `push ${String(push).padStart(5, '0')}`;
  const periodMs = EVERY_HOURS * HOUR;
  const levels = [];

  for (let push = 0; push < DAYS * PER_DAY; push++) {
    goTo((push + 0.5) * periodMs);
    await store(owner, folder, PATHS[push % PATHS.length], textOf(push));
    await snapshot(owner, folder);
    if ((push + 1) % PER_DAY > 0) continue;
    await stack.runSchedule();
    if ((push + 1) % (10 * PER_DAY) > 0) continue;
    const {
      version,
      change,
      span,
      snapshot: snapshots,
    } = Object.groupBy(await stack.scanTable(), ({ kind }) => kind);
    const { usedBytes } = await body(owner.get('/api/me'));
    levels.push([version.length, change.length, span.length, snapshots.length, usedBytes / textOf(0).length]);
  }

  // The last days and one more, and each file at each end.
  const most = (KEEP.days + 1) * PER_DAY + (KEEP.daily + KEEP.weekly + KEEP.monthly) * PATHS.length;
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
  const recent = Array.from(
    { length: KEEP.days * PER_DAY - 1 },
    (_, back) => today + DAY - (back + 1) * periodMs - 1,
  );
  for (const atMs of [...ends, ...recent]) {
    const last = Math.floor((atMs - startMs) / periodMs);
    const expected = PATHS.map((path, index) => ({
      path,
      sha256: sha256(textOf(last - ((last - index) % PATHS.length))),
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
});
