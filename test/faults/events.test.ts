import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE } from '../api/support/api.ts';
import { body, data, inTurn, textOf } from '../api/support/http.ts';
import * as uploads from '../api/support/uploads.ts';
import { elf } from '../fixtures/programs.ts';
import { expectSound } from './support/audit.ts';
import { nameOf } from './support/calls.ts';
import { useAuditedCast } from './support/cast.ts';
import { SERVER_ERROR } from './support/faults.ts';
import { latestHashes, losingEvents, reservedBytes, usedBytes, versionsOf } from './useCases/observe.ts';

const { openUpload, put, share, upload, uploadStatus, versionPath } = uploads;

const cast = useAuditedCast({ env: { AWS_MAX_ATTEMPTS: '1' } });

async function sent(file) {
  const ticket = await openUpload(cast.owner, file);
  await body(put(ticket, ticket.bytes));
  return ticket;
}

describe('events of every kind', () => {
  /** Causes them all, and gives the check of what they must bring about. */
  async function causeEvents() {
    const { stack, owner, other } = cast;
    const { fileId } = await upload(owner, { bytes: 'first' });
    await upload(owner, { bytes: 'expires', fileId, expires: 1 });
    const added = await sent({ bytes: 'second', fileId });
    const refused = await sent({ bytes: elf() });
    const known = await sent({ bytes: 'first' });
    const { id: doomed } = await share(owner, { allowSuggestions: true });
    await data(uploads.suggest(other, doomed));
    await body(owner.delete(`/api/files/${doomed}`));
    await stack.settle();
    stack.advanceClock(2 * HOUR);
    await stack.expireItems();

    return async () => {
      await expectSound(stack, cast.users);
      const verdicts = await Promise.all([added, refused, known].map((each) => uploadStatus(owner, each)));
      expect(verdicts.map(({ status }) => status)).toEqual(['ready', 'rejected', 'ready']);
      expect(await versionsOf(owner, fileId)).toEqual(['1 first', '3 second']);
      expect([await usedBytes(owner), await usedBytes(other)]).toEqual([11, 0]);
    };
  }

  test('do their work once when each comes twice at the same time', async () => {
    cast.stack.events.duplicate();

    const expectDone = await causeEvents();

    await expectDone();
  });

  test.for([
    ['late', false],
    ['late and in reverse', true],
  ])('do their work when they come %s', async ([, reverse]) => {
    const { events } = cast.stack;
    events.hold();
    const expectDone = await causeEvents();

    await events.release(undefined, { reverse });

    await expectDone();
  });

  test('are made up for by one prune when all are lost', async () => {
    cast.stack.events.drop();
    const expectDone = await causeEvents();

    // What the prune's own commits discard, it leaves to the stream.
    await cast.stack.events.release();
    await cast.stack.runSchedule();

    await expectDone();
  });

  test('do no harm when they come again after the same bytes were stored anew', async () => {
    const { stack, owner } = cast;
    const firstEvent = stack.events.seen.length;
    await causeEvents();
    const again = await upload(owner, { bytes: 'expires' });
    const before = await stack.scanTable();

    for (const delivery of stack.events.seen.slice(firstEvent).reverse()) await delivery.deliver();

    expect(await stack.scanTable()).toEqual(before);
    expect(await textOf(owner.get(versionPath(again)))).toBe('expires');
  });

  test('are made up for by one prune when their functions fail every retry', async () => {
    const { stack } = cast;
    const outage = stack.intercept((call) =>
      call.function === 'validate' ? SERVER_ERROR.verdict(call) : undefined,
    );
    const expectDone = await causeEvents().finally(outage.stop);

    await stack.runSchedule();

    await expectDone();
  });
});

describe('an upload URL that is used again', () => {
  async function deletedUpload() {
    const { stack, owner } = cast;
    const ticket = await sent({ bytes: 'first' });
    const { result } = await uploads.verdict(owner, ticket);
    await body(owner.delete(`/api/files/${result.fileId}`));
    await stack.settle();
    return ticket;
  }

  test('after its file was deleted brings back neither file nor object', async () => {
    await body(put(await deletedUpload(), 'other'));

    expect(await cast.api.objectKeys()).toEqual([]);
    expect(await latestHashes(cast.owner)).toEqual([]);
  });

  test('after its file was deleted, and whose event is lost, leaves an object only until a prune', async () => {
    const ticket = await deletedUpload();

    await losingEvents(cast.stack, () => body(put(ticket, 'other')));

    expect(await cast.api.objectKeys()).toHaveLength(1);
    expect(await latestHashes(cast.owner)).toEqual([]);
  });

  test('cannot change bytes that another file still holds', async () => {
    const { stack, owner } = cast;
    const ticket = await sent({ bytes: 'first' });
    const { result } = await uploads.verdict(owner, ticket);
    const copy = await upload(owner, { bytes: 'first' });
    await body(owner.delete(`/api/files/${result.fileId}`));
    await stack.settle();

    await body(put(ticket, 'other'), 412);

    expect(await textOf(owner.get(versionPath(copy)))).toBe('first');
  });
});

describe('an upload whose check always fails', () => {
  test('stays listed while it is tried a few times, and then ends with a reason', async () => {
    const { api, stack, owner } = cast;
    const ticket = await losingEvents(stack, () => sent({ bytes: 'first' }));
    const { calls, stop } = stack.intercept((call) =>
      call.operation === 'GetObject' ? SERVER_ERROR.verdict(call) : undefined,
    );
    const listed = [];

    for (let hour = 0; hour < 12; hour++) {
      stack.advanceClock(HOUR);
      await api.admin.post('/api/admin/prune', {});
      listed.push((await body(owner.get('/api/uploads'))).length);
    }
    stop();

    expect(calls.filter(({ operation }) => operation === 'GetObject')).toHaveLength(5);
    expect(listed.join('')).toMatch(/^1{9,}0+$/);
    expect((await uploadStatus(owner, ticket)).error).toMatchObject({ status: 422, code: 'CHECK_FAILED' });
    expect([await reservedBytes(owner), await api.objectKeys()]).toEqual([0, []]);
  });

  test('is tried by the schedule although it looks too large for any run', async () => {
    const { api, stack, owner } = cast;
    const ticket = await losingEvents(stack, () => sent({ bytes: 'first' }));
    const huge = { status: 200, headers: { 'content-length': String(50 * 1024 ** 3) } };
    const { stop } = stack.intercept(({ operation }) =>
      operation === 'HeadObject' ? { reply: huge } : undefined,
    );

    expect(await api.prune()).toMatchObject({ more: true });
    await stack.runSchedule().finally(stop);

    expect(await uploadStatus(owner, ticket)).toMatchObject({ status: 'ready' });
  });
});

describe('a clean-up that runs out of time', () => {
  /** Moves the clock past any function's deadline once the first commit of `name` has been made. */
  function runOutOfTime(name) {
    const { stack } = cast;
    const { stop } = stack.intercept((call) => {
      if (!nameOf(call).startsWith(`${name} TransactWriteItems`)) return undefined;
      stop();
      return { rewrite: () => stack.advanceClock(10 * MINUTE) };
    });
  }

  async function longHistory(settings) {
    const { id: fileId } = await share(cast.owner, { bytes: 'first', ...settings });
    await inTurn(44, () => upload(cast.owner, { bytes: 'first', fileId }));
    return fileId;
  }

  test('says so, and the next prune does the rest', async () => {
    const { api, stack, owner } = cast;
    await longHistory({ expires: 1 });
    stack.advanceClock(2 * HOUR);
    stack.events.drop();
    runOutOfTime('pruneNow');

    expect(await api.prune()).toEqual({ versions: 15, bytes: 0, uploads: 0, more: true });
    expect(await api.prune()).toEqual({ versions: 30, bytes: 5, uploads: 0, more: false });
    expect(await usedBytes(owner)).toBe(0);
  });

  test('in the release function is finished by prune', async () => {
    const { stack, owner } = cast;
    const fileId = await longHistory();
    runOutOfTime('release');

    await body(owner.delete(`/api/files/${fileId}`));
    await stack.settle();

    expect(await versionsOf(owner, fileId)).toBeNull();
    expect(await stack.runSchedule()).toMatchObject({ versions: 15, bytes: 5, more: false });
  });
});
