import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { afterEach, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { auditStorage } from '../../faults/support/auditStorage.ts';
import { jpeg } from '../../fixtures/pictures.ts';
import { DAY, MINUTE, useApi } from '../support/api.ts';
import { damageTools } from '../support/damage.ts';
import { body, inTurn, statusOf } from '../support/http.ts';
import { upload } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
const { check, lose, write } = damageTools(api);
const REFUSED = { reply: { status: 400, body: '<Error><Code>InvalidRequest</Code></Error>' } };
let owner;
let stored;

beforeEach(async () => {
  [owner, stored] = [await api.newUser(), await api.watchBucket()];
});

afterEach(async () => {
  await api.stack.events.release();
  await api.stack.settle();
  expect((await auditStorage(api.stack)).problems).toEqual([]);
});

async function photo(bytes?, user = owner) {
  const uploaded = await upload(user, { name: 'a.jpg', bytes: bytes ?? (await jpeg()) });
  await api.stack.settle();
  return uploaded;
}

const thumbnail = ({ fileId }, user = owner) => statusOf(user.get(`/api/files/${fileId}/thumbnail`));
const remove = ({ fileId }) => body(owner.delete(`/api/files/${fileId}`));
const items = async (kind) => (await api.stack.scanTable()).filter((item) => item.kind === kind);
const ofMaker = (call, operation) => call.function === 'makePictures' && call.operation === operation;

async function recordOf({ sha256 }) {
  const { objectKey } = (await items('content')).find((content) => content.sha256 === sha256);
  return (await items('pictures')).find((pictures) => pictures.objectKey === objectKey);
}

function intercept(interceptor?) {
  const interception = api.stack.intercept(interceptor);
  onTestFinished(interception.stop);
  return interception;
}

async function pruneAfter(ms) {
  api.stack.advanceClock(ms);
  await api.stack.runSchedule();
}

it('makes them once for a content, whatever events come twice, and deletes them with it', async () => {
  const { calls } = intercept();
  const bytes = await jpeg();
  api.stack.events.duplicate('stream');
  const first = await photo(bytes);
  const second = await photo(bytes);
  expect(calls.filter((call) => ofMaker(call, 'PutObject'))).toHaveLength(2);

  await remove(first);
  expect([(await stored()).length, await thumbnail(second)]).toEqual([3, 200]);
  await remove(second);
  expect(await stored()).toEqual([]);
});

it('leaves it to prune to ask again when the event is lost', async () => {
  api.stack.events.drop('stream');
  const file = await photo();
  await api.stack.events.release();
  expect(await thumbnail(file)).toBe(404);

  await pruneAfter(10 * MINUTE);

  expect(await thumbnail(file)).toBe(200);
});

it('tries a picture that fails the function three times, and holds up no other', async () => {
  let failing;
  const { calls } = intercept((call) => {
    if (!ofMaker(call, 'GetObject')) return undefined;
    failing ??= call.input.Key;
    return call.input.Key === failing ? REFUSED : undefined;
  });
  const bad = await photo();
  const good = await photo();
  expect([await thumbnail(bad), await thumbnail(good)]).toEqual([404, 200]);

  await inTurn(5, () => pruneAfter(DAY));

  expect(calls.filter((call) => ofMaker(call, 'GetObject') && call.input.Key === failing)).toHaveLength(3);
  expect(await recordOf(bad)).not.toHaveProperty('dueAtMs');
});

it.each([
  ['finishes', false],
  ['then fails', true],
])('leaves nothing of a file that is deleted while their maker writes and %s', async (_, fails) => {
  const reached = Promise.withResolvers();
  const deleted = Promise.withResolvers();
  let hasWritten = false;
  const { stop } = intercept((call) => {
    if (fails && hasWritten && ofMaker(call, 'TransactWriteItems')) return REFUSED;
    if (!ofMaker(call, 'PutObject')) return undefined;
    reached.resolve();
    return deleted.promise.then(() => void (hasWritten = true));
  });
  const file = await upload(owner, { name: 'a.jpg', bytes: await jpeg() });
  await reached.promise;
  await remove(file);
  await body(api.admin.post('/api/admin/prune', {}));
  deleted.resolve();
  await api.stack.settle();
  stop();

  expect(await stored()).toHaveLength(fails ? 2 : 0);
  await pruneAfter(10 * MINUTE);
  expect(await stored()).toEqual([]);
});

it('finds the pictures that an earlier release stored, and then stops looking', async () => {
  const other = await api.newUser();
  api.stack.events.drop('stream');
  const mine = await photo();
  const theirs = await photo(undefined, other);
  for (const item of [await recordOf(mine), await recordOf(theirs), ...(await items('backfill'))])
    await lose(item);
  await api.stack.events.release();
  expect(await check()).toEqual([]);

  await pruneAfter(0);
  expect([await thumbnail(mine), await thumbnail(theirs, other)]).toEqual([200, 200]);

  const { calls } = intercept();
  await pruneAfter(0);
  expect(calls.filter(({ input }) => !input.IndexName).map(({ operation }) => operation)).toEqual([
    'GetItem',
  ]);
});

describe('admin check', () => {
  async function expectRepaired(kinds) {
    expect(new Set((await check()).map(({ kind }) => kind))).toEqual(new Set(kinds));
    await check({ repair: true });
    await api.stack.settle();
    expect(await check()).toEqual([]);
  }

  it('has a lost thumbnail made again', async () => {
    const file = await photo();
    const { key: Key } = (await stored()).find(({ key }) => key.endsWith('/thumbnail'));
    await api.stack.clients.s3.send(new DeleteObjectCommand({ Bucket: api.stack.bucketName, Key }));

    await expectRepaired(['missing-bytes']);
    expect(await thumbnail(file)).toBe(200);
  });

  it('restores a lost record', async () => {
    await pruneAfter(0);
    const file = await photo();
    await lose(await recordOf(file));

    await expectRepaired(['missing-bytes', 'orphan']);
    expect(await recordOf(file)).toMatchObject({ state: 'made' });
  });

  it.each(['with', 'without'])('deletes those that outlived their original, %s a record', async (how) => {
    const file = await photo();
    const record = await lose(await recordOf(file));
    await remove(file);
    expect(await stored()).toHaveLength(2);
    if (how === 'with') await write(record);

    await expectRepaired(['orphan']);
    expect(await stored()).toEqual([]);
  });
});
