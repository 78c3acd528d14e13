import { DeleteObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { beforeEach, expect, it } from 'vitest';
import { eventually, usage, useApi } from '../support/api.ts';
import { damageTools } from '../support/damage.ts';
import { body, data, textOf } from '../support/http.ts';
import {
  complete,
  put,
  openChunks,
  openUpload,
  share,
  suggest,
  upload,
  versionPath,
} from '../support/uploads.ts';

const api = useApi();
const { check, write, lose, expectFoundThenRepaired } = damageTools(api);
let user;
let version;
let key;

beforeEach(async () => {
  const newObjects = await api.watchBucket();
  user = await api.newUser();
  version = await upload(user, { bytes: 'precious' });
  [{ key }] = await newObjects();
});

const putObject = (Key, Body) =>
  api.stack.clients.s3.send(new PutObjectCommand({ Bucket: api.stack.bucketName, Key, Body }));
const deleteObject = (Key) =>
  api.stack.clients.s3.send(new DeleteObjectCommand({ Bucket: api.stack.bucketName, Key }));

/** The user's first item of a kind. */
const itemOf = async (kind) =>
  (await api.stack.scanTable()).find(
    (it) => it.kind === kind && (it.pk === `USER#${user.username}` || it.pk === `FILE#${version.fileId}`),
  );

const damage = async (kind, changes) => write({ ...(await itemOf(kind)), ...changes });

it('finds nothing wrong with ordinary use, and a repair leaves it alone', async () => {
  await body(user.post(`${versionPath(version)}/revert`));
  await data(suggest(user, (await share(await api.newUser(), { allowSuggestions: true })).id));
  await openUpload(user);
  await (await openChunks(user)).putAll();
  await body(user.delete(`/api/files/${(await upload(user)).fileId}`));
  const before = await api.objectKeys();
  expect(await check({ repair: true })).toEqual([]);
  expect(await api.objectKeys()).toEqual(before);
});

it('removes an orphaned object only when asked to', async () => {
  await putObject('forms/stray', 'stray');
  await expectFoundThenRepaired('orphan');
  expect(await api.objectKeys()).not.toContain('forms/stray');
});

it('reports an object that someone else put in the bucket, and keeps it', async () => {
  await putObject('backups/photos.tar', 'not ours');
  expect(await check({ repair: true })).toMatchObject([{ kind: 'orphan', repaired: false }]);
  expect(await api.objectKeys()).toContain('backups/photos.tar');
  await deleteObject('backups/photos.tar');
});

it('reports missing bytes, and keeps the version for when they are restored', async () => {
  await deleteObject(key);
  const problem = { kind: 'missing-bytes', detail: expect.stringContaining(key), repaired: false };
  expect(await check({ repair: true })).toMatchObject([problem]);
  await putObject(key, 'precious');
  expect(await check()).toEqual([]);
  expect(await textOf(user.get(versionPath(version)))).toBe('precious');
});

it("sets a user's used bytes right", async () => {
  await damage('usage', { usedBytes: 999 });
  await expectFoundThenRepaired('wrong-count');
  expect(await usage(user)).toEqual({ usedBytes: 8, reservedBytes: 0 });
});

it('sets a reference count right, so that the last delete frees the bytes', async () => {
  await damage('content', { references: 5 });
  await expectFoundThenRepaired('wrong-count');
  await body(user.delete(versionPath(version)));
  await eventually(() => api.objectKeys()).not.toContain(key);
});

it('mends a head that names a deleted version as the latest', async () => {
  const second = await upload(user, { fileId: version.fileId });
  const { timeline } = await itemOf('file');
  await body(user.delete(versionPath(second)));
  for (const kind of ['file', 'listing']) await damage(kind, { timeline });

  await expectFoundThenRepaired('wrong-head');

  expect(await textOf(user.get(`/api/files/${version.fileId}`))).toBe('precious');
  expect(await body(user.get('/api/files'))).toMatchObject([{ latestVersion: { versionNumber: 1 } }]);
});

it('mends a head that would end before its last version, miscounts, or has lost its row', async () => {
  const { timeline } = await itemOf('file');
  await damage('file', { timeline: { ...timeline, endsAtMs: Date.now() + 60_000 }, waitingSuggestions: 2 });
  await lose(await itemOf('listing'));

  const [{ detail }] = await check({ repair: true });

  expect(detail).toMatch(/does not end.*2 suggestions.*owner's list/);
  expect(await body(user.get('/api/files'))).toMatchObject([{ expiresAt: null, waitingSuggestions: 0 }]);
});

it.each([
  ['a version', []],
  ['a reference', ['version']],
])("frees %s that a file's delete left behind", async (_, alsoGone) => {
  for (const kind of ['file', 'listing', 'downloads', ...alsoGone]) await lose(await itemOf(kind));

  await expectFoundThenRepaired('orphan');

  expect(await usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
  await eventually(() => api.objectKeys()).not.toContain(key);
});

it('keeps the versions of a head that was lost and not deleted', async () => {
  const head = await lose(await itemOf('file'));

  expect(await check({ repair: true })).toMatchObject([{ kind: 'orphan', repaired: false }]);

  await write(head);
  expect(await textOf(user.get(versionPath(version)))).toBe('precious');
});

it("keeps bytes whose record is lost when S3's event comes again, and restores the record", async () => {
  const ticket = await openUpload(user, { bytes: 'by URL' });
  await body(put(ticket, ticket.bytes));
  const made = await body(complete(user, ticket), 201);
  await api.stack.settle();
  await lose({ pk: `OBJECT#uploads/${ticket.uploadId}`, sk: 'OBJECT' });

  await api.stack.events.seen.findLast(({ source }) => source === 's3').deliver();

  expect(await textOf(user.get(versionPath(made)))).toBe('by URL');
  await expectFoundThenRepaired('wrong-count');
});
