import { isDeepStrictEqual } from 'node:util';
import { afterAll, describe, expect, test } from 'vitest';
import { body } from '../api/support/http.ts';
import { expectPruneSparesTheLiving, expectSoundAfterPrune } from './support/audit.ts';
import { useCast } from './support/cast.ts';
import { holdBack, reads, watchChanges } from './support/halfSeen.ts';
import { freezeIndex } from './support/laggingIndex.ts';
import { restoreSnapshot, takeSnapshot } from './support/snapshot.ts';
import { IS_EXHAUSTIVE, perform, SWEEP_TIMEOUT_MS } from './support/sweep.ts';
import { USE_CASES } from './useCases/index.ts';

const cast = useCast();
const totals = { earlier: 0, own: 0 };

afterAll(() => {
  console.log(
    `${USE_CASES.length} use cases; ${totals.earlier} earlier and ${totals.own} own items half seen`,
  );
});

/** Where missing an item rightly leads to another success: the bytes are asked for, or a new link is made. */
const MAY_START_AFRESH = ['known content', 'a paste of the same bytes'];

/** Gives the scene, a way back to its start, and the changes from setting it that no read has seen yet. */
async function prepare(setScene) {
  const { stack } = cast;
  let earlier = [];
  const reading = stack.intercept((call) => {
    earlier = earlier.filter(({ key }) => !reads(call, key));
  });
  const watch = watchChanges(stack, (change) => {
    earlier = [...earlier.filter(({ key }) => !isDeepStrictEqual(key, change.key)), change];
  });
  const scene = await setScene(cast);
  const start = await takeSnapshot(stack, scene.sentParts);
  for (const { stop } of [reading, watch]) stop();
  return { scene, earlier, restart: () => restoreSnapshot(stack, start) };
}

async function trial(label, restart, run) {
  await restart();
  try {
    await run();
    await expectSoundAfterPrune(cast.stack, cast.users);
  } catch (error) {
    error.message = `With ${label}: ${error.message}`;
    throw error;
  }
}

/** Whatever can come upon a transaction that is being applied: every event again, a prune and a repair. */
async function runFollowers(firstEvent) {
  const { stack, admin } = cast;
  for (const delivery of stack.events.seen.slice(firstEvent)) await delivery.deliver();
  await stack.runSchedule();
  for (let cursor; IS_EXHAUSTIVE && cursor !== null;)
    cursor = (await body(admin.post('/api/admin/check', { repair: true, cursor }))).nextCursor;
}

/** Work may run as if the transaction had not happened. A repeat then does it, or for an event, prune. */
async function expectDoneByRepeat(scene, reply) {
  expect(reply.status, reply.text).not.toBeOneOf([500, 503]);
  if (reply.status === scene.status) await cast.stack.runSchedule();
  const last = isDeepStrictEqual(await scene.observe(), scene.after)
    ? reply
    : await perform(cast.stack, scene);
  expect(last.status, last.text).toBe(scene.status);
  expect(await scene.observe()).toEqual(scene.after);
}

async function sweepEarlierChanges({ scene, earlier, restart }, calls, mayStartAfresh) {
  const read = earlier.filter(({ key }) => calls.some((call) => reads(call, key)));
  for (const change of read) {
    totals.earlier++;
    await trial(`${change.name} half seen`, restart, async () => {
      const lag = holdBack(cast.stack, change);
      const reply = await perform(cast.stack, scene).finally(lag.stop);
      if (mayStartAfresh) expect(reply.status).toBeLessThan(500);
      else await expectDoneByRepeat(scene, reply);
    });
  }
}

/** A function hears of its own transaction only once all of it is applied, so only others are misled. */
async function sweepOwnChanges({ scene, restart }, names) {
  const { stack } = cast;
  for (const name of names) {
    await trial(`its own ${name} half seen`, restart, async () => {
      const firstEvent = stack.events.seen.length;
      let lag;
      const watch = watchChanges(stack, (change) => {
        if (change.name === name) lag = holdBack(stack, change, change.by);
      });
      const reply = await perform(stack, scene).finally(watch.stop);
      // Prune's lanes race, so the second write of one run may not come in the next.
      if (!lag) return;
      totals.own++;
      lag.misleadEveryone();
      await runFollowers(firstEvent).finally(lag.stop);
      expect(reply.status, reply.text).toBe(scene.status);
      await stack.runSchedule();
      expect(await scene.observe()).toEqual(scene.after);
    });
  }
}

describe('nothing is lost or left behind when reads see half of a transaction, or the index lags', () => {
  test.for(USE_CASES)('%s', { timeout: SWEEP_TIMEOUT_MS }, async ([title, setScene]) => {
    const { stack } = cast;
    const prepared = await prepare(setScene);
    const { scene, restart } = prepared;

    await restart();
    const own = new Map();
    const firstEvent = stack.events.seen.length;
    const { calls, stop } = stack.intercept();
    const watch = watchChanges(stack, (change) =>
      own.set(JSON.stringify(change.key), { ...change, at: calls.length }),
    );
    await perform(stack, scene).finally(watch.stop);
    const callsOfAct = [...calls];
    await runFollowers(firstEvent).finally(stop);
    const followed = [...own.values()].filter(({ key, at }) =>
      calls.slice(at).some((call) => reads(call, key)),
    );

    await sweepEarlierChanges(prepared, callsOfAct, MAY_START_AFRESH.includes(title));
    await sweepOwnChanges(
      prepared,
      followed.map(({ name }) => name),
    );
    await trial('a lagging index', restart, async () => {
      const index = await freezeIndex(stack);
      try {
        await expectDoneByRepeat(scene, await perform(stack, scene));
        await expectPruneSparesTheLiving(stack);
      } finally {
        index.stop();
      }
    });
  });
});
