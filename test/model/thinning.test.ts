import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, HOUR, iso } from '../api/support/api.ts';
import * as api from '../api/support/folders.ts';
import { data } from '../api/support/http.ts';
import { expectSound } from '../faults/support/audit.ts';
import { useCast } from '../faults/support/cast.ts';
import { seeded } from '../properties/support.ts';
import * as model from './folderReference.ts';
import { listsAt, rewindTo, stepsOf, takeStep } from './folderSteps.ts';

// The model thins nothing. It only knows which times are kept, and at those the server must agree with it.

const TRASH_DAYS = 2;
const cast = useCast({ proxy: false, settings: { trashDays: TRASH_DAYS } });

const SCRIPTS = fc.record({
  keep: fc.record({
    days: fc.integer({ min: 1, max: 2 }),
    daily: fc.nat(4),
    weekly: fc.nat(2),
    monthly: fc.nat(1),
  }),
  steps: stepsOf(
    'upload upload upload upload upload upload trash trash restore move move swap leave rewind name wait wait wait prune prune',
    ['a', 'a', 'b', 'a/c', 'b/e/f'],
  ),
});

/** By the calendar. Each half hour stands for the rest of its hour, and so 23:30 for the end of a day. */
function isKept({ world, keep, named, timeOf }, hour) {
  const now = new Date(timeOf(world.hour + 0.5));
  const next = new Date(timeOf(hour + 1));
  if (named.has(hour) || world.hour - hour < keep.days * 24) return true;
  if (next.getUTCHours() !== 0) return false;
  const days = Math.floor((now - next) / DAY);
  const months = (now.getUTCFullYear() - next.getUTCFullYear()) * 12 + now.getUTCMonth() - next.getUTCMonth();
  return (
    days < keep.daily ||
    (next.getUTCDay() === 1 && days < 7 * keep.weekly) ||
    (next.getUTCDate() === 1 && months < keep.monthly)
  );
}

/** Whether prune may purge a file is the server's to say. The lists at the kept times show if it was wrong. */
async function notePurges({ world, owner }) {
  const trashed = (await data(owner.get('/api/trash'))).map(({ id }) => id);
  for (const file of world.files) {
    if (!file.isTrashed || !model.latestAt(file, world.hour + 0.5) || trashed.includes(file.fileId)) continue;
    file.isPurged = true;
    model.erase(file);
  }
}

/** The instant that the server keeps for an hour. */
const instantOf = ({ named, timeOf }, hour) => named.get(hour) ?? iso(Date.parse(timeOf(hour + 1)) - 1);

/** Asks for each hour at that instant. */
const atInstants = (run) => ({ ...run, timeOf: (half) => instantOf(run, half - 0.5) });

async function compareAll(run, hours) {
  for (const hour of hours) {
    const { shown, expected, isThinned } = await listsAt(atInstants(run), hour);
    if (isKept(run, hour)) {
      expect(
        Array.from(run.world.copies[hour].keys()).filter(({ isPurged }) => isPurged),
        `purged, and needed at hour ${hour}`,
      ).toEqual([]);
      expect({ ...shown, isThinned }, `at the kept hour ${hour}`).toEqual({ ...expected, isThinned: false });
    } else if (shown.complete) expect(shown, `at hour ${hour}`).toEqual(expected);
    else run.seen.gaps++;
  }
}

async function play({ keep, steps }, seen) {
  const { stack, owner } = cast;
  await cast.reset();
  const world = model.newWorld();
  const startMs = Math.ceil(stack.now() / DAY) * DAY;
  const timeOf = (hour) => (hour === Infinity ? null : iso(startMs + hour * HOUR));
  const goTo = (hour) => stack.advanceClock(startMs + hour * HOUR - stack.now());
  goTo(0);
  const folder = await api.makeFolder(owner, { keep });
  const run = { stack, world, folder, owner, timeOf, keep, named: new Map(), seen };
  const busyHours = [];
  const earlier = () => Array.from(world.copies.keys()).filter((hour) => hour < world.hour);

  const OWN_STEPS = {
    prune: () => stack.runSchedule(),
    wait({ pick }) {
      for (let hours = 5 * pick; hours > 0; hours--, world.hour++) model.remember(world);
      goTo(world.hour);
    },
    async rewind({ pick }) {
      // An end of a day where there is one, since those have the most thinning around them.
      const kept = earlier().filter((hour) => isKept(run, hour));
      const old = kept.filter((hour) => world.hour - hour > keep.days * 24);
      const hour = (old.length > 0 ? old : kept).at(pick % (old.length || kept.length));
      const before = await api.contents(owner, folder);
      const undoAt = iso(stack.now());
      await rewindTo(atInstants(run), hour);
      expect(await api.contents(owner, folder, undoAt)).toEqual(before);
      if (pick % 2 === 0) await rewindTo({ ...run, timeOf: () => undoAt }, world.hour - 1);
    },
    async name() {
      goTo(world.hour + 0.4);
      run.named.set(world.hour, (await api.snapshot(owner, folder, { name: `hour ${world.hour}` })).at);
    },
  };

  for (const step of [...steps, { name: 'wait', pick: 15 }, { name: 'prune', pick: 0 }]) {
    goTo(++world.hour);
    await (step.name in OWN_STEPS
      ? OWN_STEPS[step.name](step)
      : takeStep(run, { ...step, names: 'in the body' }));
    goTo(world.hour + 0.5);
    model.remember(world);
    busyHours.push(world.hour);
    if (step.name !== 'prune') continue;
    await stack.settle();
    await notePurges(run);
    await compareAll(
      run,
      earlier().filter((hour) => busyHours.includes(hour) || hour % 24 === 23),
    );
  }
  await stack.runSchedule();
  await expectSound(stack, [owner]);
}

test(
  'every kept time stays as the model remembers it, and any other is right or says that it is not',
  { timeout: 0 },
  async () => {
    const seen = { gaps: 0 };
    await fc.assert(
      fc.asyncProperty(SCRIPTS, (script) => play(script, seen)),
      seeded(10),
    );
    expect(seen.gaps).toBeGreaterThan(0);
  },
);
