import * as fc from 'fast-check';
import { test } from 'vitest';
import { HOUR, iso } from '../api/support/api.ts';
import * as api from '../api/support/folders.ts';
import { expectSoundAfterPrune } from '../faults/support/audit.ts';
import { useCast } from '../faults/support/cast.ts';
import { seeded } from '../properties/support.ts';
import * as model from './folderReference.ts';
import { compare, stepsOf, takeStep } from './folderSteps.ts';
import { compareParties } from './parties.ts';

const cast = useCast({ proxy: false });

const TREES = stepsOf(
  'upload upload upload upload upload trash trash restore move leave move swap deleteVersion rewind rewind empty prune link end grant',
  ['a', 'a', 'b', 'a/c', 'a/d', 'b/e/f'],
);

/** One path in an open folder, so that its expiries, protections, trash and rewinds keep meeting. */
const PROTECTIONS = stepsOf(
  'upload upload upload upload upload upload trash restore deleteVersion deleteVersion rewind rewind rewind link end lock unlock unlock share grant',
  ['d/a'],
).map((steps) => [{ ...steps[0], name: 'link', pick: 1 }, ...steps]);

/** One step on each hour. Versions end at a quarter past, and the folder is looked at on the half hour. */
async function play(script) {
  const { stack, owner, other: viewer } = cast;
  await cast.reset();
  const world = model.newWorld();
  const folder = await api.makeFolder(owner);
  const startMs = Math.round(stack.now());
  const timeOf = (hour) => (hour === Infinity ? null : iso(startMs + hour * HOUR));
  const run = { stack, world, folder, owner, viewer, guest: cast.api.anonymous, timeOf };
  const goTo = (hour) => stack.advanceClock(startMs + hour * HOUR - stack.now());
  for (const step of script) {
    goTo(++world.hour);
    await takeStep(run, step);
    goTo(world.hour + 0.5);
    model.remember(world);
    await Promise.all([compare(run, world.hour), compare(run, step.pick % world.hour), compareParties(run)]);
  }
  for (let hour = 0; hour < world.hour; hour++) await compare(run, hour);
  await expectSoundAfterPrune(stack, [owner]);
}

const agreesOn = (scripts, runs) => fc.assert(fc.asyncProperty(scripts, play), seeded(runs));

test('a folder shows each earlier hour as the model remembers it, and rewinds to it', { timeout: 0 }, () =>
  agreesOn(TREES, 12),
);

test(
  'each party gets no more of a file than was meant, through its expiries, trash and rewinds',
  { timeout: 0 },
  () => agreesOn(PROTECTIONS, 30),
);
