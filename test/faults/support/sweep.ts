import { isDeepStrictEqual } from 'node:util';
import { afterAll, expect, test } from 'vitest';
import { expectSoundAfterPrune } from './audit.ts';
import { auditStorage } from './auditStorage.ts';
import { isRead, nameOf } from './calls.ts';
import { useCast } from './cast.ts';
import { restoreSnapshot, takeSnapshot } from './snapshot.ts';

// A use case is a function that takes the cast, sets its scene and gives:
//
//   act        sends the request, or causes the event, that is put under faults
//   status     what that answers when it works
//   observe    reads what a user would see of the effect: `before` without it, `after` with it
//   again      the status of a repeat once the effect is there; unset where a repeat would do it twice
//   sentParts  see takeSnapshot
//   loses      the events that never arrive, if any: 's3' or 'stream'

export const SWEEP_TIMEOUT_MS = 300_000;

/** Every fault at every call takes some minutes, so it is for asking. */
export const IS_EXHAUSTIVE = process.env.STRATA_FAULTS === 'all';

/** Events come one by one after the request's end, so that every run makes the same calls. */
export async function perform(stack, { act, loses }) {
  stack.events.hold();
  if (loses) stack.events.drop(loses);
  const reply = await act();
  for (await stack.settle(); stack.events.held.length > 0; await stack.settle())
    await stack.events.held.shift().deliver();
  await stack.events.release();
  return reply;
}

/** Calls `interceptor` with each of the functions' calls, and a name for it that is the same in every run. */
async function watching(stack, interceptor, work) {
  const counts = new Map();
  const { stop } = stack.intercept((call) => {
    if (call.presigned) return undefined;
    const name = nameOf(call);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return interceptor(call, `${name} #${counts.get(name)}`);
  });
  return work().finally(stop);
}

async function discoverCalls({ stack, users }, scene) {
  const calls = new Map();
  expect(await scene.observe()).toEqual(scene.before);
  const reply = await watching(
    stack,
    (call, name) => void calls.set(name, call),
    () => perform(stack, scene),
  );
  expect(reply.status, reply.text).toBe(scene.status);
  expect(await scene.observe()).toEqual(scene.after);
  await expectSoundAfterPrune(stack, users);
  expect([...calls.values()].some((call) => !isRead(call))).toBe(true);
  // Prune asks the same of each of the index's shards.
  return [...calls].filter(([name]) => !/Query due #(?!1$)/.test(name));
}

/** A caller who is told to try again sees all of the effect or none, and trying again gives it once. */
async function recover(stack, scene, reply) {
  expect({ status: reply.status, ...reply.json }).toMatchObject({ status: 503, code: 'BUSY' });
  const seen = await scene.observe();
  expect(seen).toBeOneOf([scene.before, scene.after]);
  const isDone = isDeepStrictEqual(seen, scene.after);
  if (isDone && scene.again === undefined) return;
  const repeated = await perform(stack, scene);
  expect(repeated.status, repeated.text).toBe(isDone ? scene.again : scene.status);
}

/** Tells whether the call was made. */
async function runTrial({ stack, users }, scene, { target, fault, mayFail }) {
  let isHit = false;
  const strike = (call, name) => {
    if (name !== target) return undefined;
    isHit = true;
    return fault.verdict(call);
  };
  const reply = await watching(stack, strike, () => perform(stack, scene));
  if (!isHit) return false;
  if (mayFail && reply.status !== scene.status) await recover(stack, scene, reply);
  else expect(reply.status, reply.text).toBe(scene.status);
  expect(await scene.observe()).toEqual(scene.after);
  // Most faults leave nothing for prune to do, and it is the slowest step.
  if ((await auditStorage(stack)).problems.length > 0) await expectSoundAfterPrune(stack, users);
  return true;
}

/**
 * Declares one test for each use case. It finds the calls of a clean run, and then, from the same stored
 * state every time, lets one fault befall one call. `survived` faults must not show; after `reported`
 * ones the answer may be a 503. `sample` picks the faults for a call, unless `STRATA_FAULTS=all`.
 */
export function sweep(useCases, { survived, reported = [], sample, env }) {
  const cast = useCast({ env });
  const totals = { calls: 0, trials: 0 };
  afterAll(
    () =>
      IS_EXHAUSTIVE &&
      console.log(`${useCases.length} use cases, ${totals.calls} calls, ${totals.trials} faults`),
  );

  test.for(useCases)('%s', { timeout: SWEEP_TIMEOUT_MS }, async ([, setScene]) => {
    const { stack } = cast;
    const scene = await setScene(cast);
    const start = await takeSnapshot(stack, scene.sentParts);
    await restoreSnapshot(stack, start);

    for (const [target, call] of await discoverCalls(cast, scene)) {
      totals.calls++;
      const possible = [...survived, ...reported].filter(({ befalls }) => befalls(call));
      for (const fault of IS_EXHAUSTIVE ? possible : sample(call, possible, totals.calls)) {
        totals.trials++;
        await restoreSnapshot(stack, start);
        const isHit = await runTrial(cast, scene, { target, fault, mayFail: reported.includes(fault) }).catch(
          (error) => {
            error.message = `After ${fault.name} at ${target}: ${error.message}`;
            throw error;
          },
        );
        if (isHit) continue;
        // Prune's shards race, so two may now and then clear one object. Only such a call may fail to come again.
        await restoreSnapshot(stack, start);
        expect((await discoverCalls(cast, scene)).map(([name]) => name)).not.toContain(target);
      }
    }
  });
}
