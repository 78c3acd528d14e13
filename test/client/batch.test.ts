import { expect, test } from 'vitest';
import { range } from '../api/support/http.ts';
import { noise, sha256 } from '../fixtures/bytes.ts';
import { setUp } from './setUp.ts';

const { proxy, newUser } = await setUp();
const BATCH = /^POST \/api\/files\/batch/;

const send = (client, filename, options = {}, bytes = filename) =>
  client.upload(new Blob([bytes]), { filename, batch: true, ...options });

const names = async (client) => (await client.listFiles()).items.map(({ filename }) => filename).sort();

test('150 uploads share few requests, and each gets its own answer', async () => {
  const { client } = await newUser();
  const filenames = range(150).map((number) => (number === 70 ? 'run.bat' : `${number}.txt`));

  const ends = await Promise.allSettled(filenames.map((name) => send(client, name)));

  expect(ends.map(({ value, reason }) => value?.sha256 ?? `${reason.status} ${reason.code}`)).toEqual(
    filenames.map((name) => (name === 'run.bat' ? '415 TYPE_DENIED' : sha256(name))),
  );
  expect(proxy.seen(/^POST/).length).toBeLessThan(6);
});

test('more bytes than a request carries go in several', async () => {
  const { client } = await newUser();
  const bytes = noise(250_000);

  await Promise.all(range(20).map((number) => send(client, `${number}.bin`, {}, bytes)));

  expect(proxy.seen(BATCH).length).toBeGreaterThan(1);
  expect([(await names(client)).length, proxy.seen(BATCH).every(({ status }) => status === 200)]).toEqual([
    20,
    true,
  ]);
});

test('a lost answer stores no file twice, in a folder or outside', async () => {
  const { client } = await newUser();
  const { id: folderId } = await client.createFolder({ name: 'Work' });
  proxy.fail(BATCH, 'loseAnswer');

  const made = await Promise.all([
    send(client, 'loose.txt'),
    send(client, 'kept.txt', { folderId }),
    send(client, 'ending.txt', { folderId, expires: '7d' }),
  ]);

  expect(made.map(({ versionNumber }) => versionNumber)).toEqual([1, 1, 1]);
  expect(await names(client)).toEqual(['loose.txt']);
});

test('a file that is cancelled on its way does not arrive, and the others do', async () => {
  const { client } = await newUser();
  const controller = new AbortController();
  proxy.fail(BATCH, () => (setImmediate(() => controller.abort(new Error('enough'))), 'hang'));

  const ends = await Promise.allSettled([
    send(client, 'a.txt', { signal: controller.signal }),
    send(client, 'b.txt'),
  ]);

  expect(ends).toMatchObject([{ reason: { message: 'enough' } }, { status: 'fulfilled' }]);
  expect(await names(client)).toEqual(['b.txt']);
});

test('a file with a password goes alone, and gets it', async () => {
  const { client } = await newUser();

  const { fileId } = await send(client, 'a.txt', { password: 'secret', visibility: 'PUBLIC' });

  expect(await client.getMetadata(fileId)).toMatchObject({ password: true });
});

test('a server without the route gets the files one by one', async () => {
  const { client } = await newUser();
  proxy.failAlways(BATCH, {
    answer: 405,
    body: '{"success":false,"code":"METHOD_NOT_ALLOWED","error":"No."}',
  });

  await Promise.all(['a.txt', 'b.txt', 'c.txt'].map((name) => send(client, name)));

  expect(await names(client)).toEqual(['a.txt', 'b.txt', 'c.txt']);
});
