import { describe, expect, test } from 'vitest';
import { MB, noise, sha256 } from '../fixtures/bytes.ts';
import { FAULT_AFTER_COMMIT, THROTTLED } from './faultyProxy.ts';
import { setUp } from './setUp.ts';

const { proxy, newUser } = await setUp({ settings: { maxUploadSize: 33 * MB } });
const BYTES = noise(35 * MB);
const fileOf = (size: number, start = 0) => new File([BYTES.subarray(start, start + size)], 'a.bin');
const FORM = /^POST \/api\/files\/upload/;
const VERDICT = /^GET \/api\/uploads\/\w+/;

describe.each([
  ['a form', 1000, {}, FORM],
  ['a batch', 1000, { batch: true }, /^POST \/api\/files\/batch/],
  ['a form, after asking for known content', 2 * MB, {}, FORM],
  ['one PUT', 5 * MB, {}, VERDICT],
  ['one PUT with a late hash', 33 * MB, {}, VERDICT],
  ['parts with a late hash', 34 * MB, {}, /^POST \/api\/files\/chunks\/\w+\/complete/],
])('an upload by %s', (_way, size, options, lastStep) => {
  const isForm = ({ headers }) => headers['content-type'] !== 'application/json';
  const loseOutcome = (times: number) =>
    proxy.fail(
      lastStep,
      ...Array(times).fill((seen) => (lastStep !== FORM || isForm(seen) ? FAULT_AFTER_COMMIT : undefined)),
    );

  test('is stored once, and resolves, after a 500', async () => {
    const { client } = await newUser();
    loseOutcome(2);

    const { fileId } = await client.upload(fileOf(size), options);

    expect((await client.listFiles()).items).toMatchObject([{ fileId }]);
  });

  test('says that its outcome is unknown, which its key then finds out for the same content only', async () => {
    const { client } = await newUser();
    const keyed = { ...options, idempotencyKey: 'key' };
    const afterPut = () => (proxy.seen(/^PUT/).length > 0 ? FAULT_AFTER_COMMIT : undefined);
    if (lastStep === VERDICT) proxy.fail(VERDICT, ...Array(20).fill(afterPut));
    else loseOutcome(20);
    await expect(client.upload(fileOf(size), keyed)).rejects.toMatchObject({
      status: 500,
      outcomeUnknown: true,
    });
    proxy.reset();

    const { fileId } = await client.upload(fileOf(size), keyed);

    expect(proxy.seen(/^PUT/)).toEqual([]);
    await expect(client.upload(fileOf(size, 1), keyed)).rejects.toMatchObject({
      code: 'IDEMPOTENCY_KEY_REUSED',
    });
    expect((await client.listFiles()).items).toMatchObject([{ fileId }]);
  });
});

test("a key does not pass off other content as an editor's, which is hashed late every time", async () => {
  const owner = await newUser();
  const editor = await newUser();
  const { fileId } = await owner.client.upload(fileOf(1));
  await owner.client.setCollaborator(fileId, editor.username, 'EDITOR');
  const upload = (start: number) =>
    editor.client.upload(fileOf(33 * MB, start), { fileId, idempotencyKey: 'key' });
  await upload(0);

  expect(await upload(0)).toMatchObject({ versionNumber: 2 });
  await expect(upload(1)).rejects.toMatchObject({ code: 'IDEMPOTENCY_KEY_REUSED' });
});

test('an upload whose last PUT arrives, with its answer lost, resolves', async () => {
  const { client } = await newUser();
  proxy.fail(/^PUT/, ...Array(8).fill('cut'), 'loseAnswer');
  proxy.fail(/^DELETE/, async () => {
    await expect.poll(async () => (await client.listFiles()).items, { timeout: 2500 }).toHaveLength(1);
  });

  expect(await client.upload(fileOf(5 * MB))).toMatchObject({ sha256: sha256(BYTES.subarray(0, 5 * MB)) });
});

test.each([
  ['is throttled to the end', () => proxy.failAlways(FORM, THROTTLED), 'a.txt', undefined],
  ['is refused after a lost answer', () => proxy.fail(FORM, 'loseAnswer'), 'run.bat', undefined],
  [
    'is throttled after a lost answer',
    () => proxy.fail(FORM, 'loseAnswer', ...Array(8).fill(THROTTLED)),
    'a.txt',
    true,
  ],
])('an upload that %s says whether it may be stored', async (_how, arrange, name, outcomeUnknown) => {
  const { client } = await newUser();
  arrange();

  const error = await client.upload(new File(['text'], name)).catch((thrown) => thrown);

  expect([error.name, error.outcomeUnknown]).toEqual(['StrataError', outcomeUnknown]);
});

test('what must not be done twice is not tried again after a 500', async () => {
  const { client } = await newUser();
  proxy.fail(/^POST \/api\/folders/, FAULT_AFTER_COMMIT);

  await expect(client.createFolder({ name: 'a' })).rejects.toMatchObject({
    status: 500,
    outcomeUnknown: true,
  });
});
