import { beforeEach, expect, it } from 'vitest';
import { sha256 } from '../../fixtures/bytes.ts';
import { DAY, eventually, HOUR, usage, useApi } from '../support/api.ts';
import { atOnce, body, data, refusal, statusOf } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import { form, openUpload, postForm, putAndWait, upload, versionNumbers } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
const KEY = { 'idempotency-key': 'order #1' };
let user;
let retrying;
let file;

beforeEach(async () => {
  user = await api.newUser();
  retrying = user.with(KEY);
  file = { fileId: (await upload(user, { bytes: 'one' })).fileId, bytes: 'again' };
});

it('gives a repeated form the first answer, also when the repeats come at once', async () => {
  const newObjects = await api.watchBucket();
  const answers = await atOnce(4, () => upload(retrying, file));
  expect(answers).toEqual(Array(4).fill(await upload(retrying, file)));
  expect(await versionNumbers(user, file.fileId)).toEqual([1, 2]);
  await eventually(newObjects).toHaveLength(1);
});

it('gives the first answer although baseVersion has moved on', async () => {
  const based = { ...file, baseVersion: 1 };
  expect(await upload(retrying, based)).toEqual(await upload(retrying, based));
});

it('gives the first answer although the first try filled the quota', async () => {
  const tight = (await api.newUser({ quota: 5 })).with(KEY);
  const { uploadId } = await openUpload(tight, { bytes: 'again' });
  expect(await openUpload(tight, { bytes: 'again' })).toMatchObject({ uploadId });
});

it('renews the URL of a presigned upload, and reserves its size once', async () => {
  const first = await openUpload(retrying, file);
  api.stack.advanceClock(HOUR);
  expect(await statusOf(uploads.put(first, first.bytes))).toBe(403);
  const second = await openUpload(retrying, file);
  expect(second.uploadId).toBe(first.uploadId);
  expect(await usage(user)).toEqual({ usedBytes: 3, reservedBytes: 5 });
  expect((await putAndWait(user, second)).result).toMatchObject({ versionNumber: 2 });
});

it('makes no second version when a finished presigned upload is repeated', async () => {
  const { uploadId, result } = await putAndWait(user, await openUpload(retrying, file));
  const repeated = await openUpload(retrying, file);
  expect(await statusOf(uploads.put(repeated, repeated.bytes))).toBe(412);
  expect(await uploads.uploadStatus(user, repeated)).toEqual({ uploadId, status: 'ready', result });
  expect(await versionNumbers(user, file.fileId)).toEqual([1, 2]);
});

it('repeats an upload of known content', async () => {
  const known = { filename: 'a.txt', size: 3, sha256: sha256('one'), fileId: file.fileId };
  const post = () => body(retrying.post('/api/files/upload', known), 201);
  expect(await post()).toEqual(await post());
  expect(await versionNumbers(user, file.fileId)).toEqual([1, 2]);
});

it('repeats a revert', async () => {
  const path = `${uploads.versionPath(await upload(user, file))}/revert`;
  expect(await body(retrying.post(path))).toEqual(await body(retrying.post(path)));
  expect(await versionNumbers(user, file.fileId)).toEqual([1, 2, 3]);
});

it('repeats a shared upload, password included', async () => {
  const shared = { bytes: 'shared', password: 'pw' };
  expect(await uploads.share(retrying, shared)).toEqual(await uploads.share(retrying, shared));
  expect(await body(user.get('/api/files'))).toHaveLength(2);
});

it('repeats the start of a chunked upload, and leaves one multipart upload', async () => {
  const before = (await api.stack.listMultipartUploads()).length;
  const started = await atOnce(3, () => uploads.openChunks(retrying, file));
  expect(new Set(started.map(({ uploadId }) => uploadId)).size).toBe(1);
  await eventually(() => api.stack.listMultipartUploads()).toHaveLength(before + 1);
});

it('repeats a suggestion', async () => {
  const { id } = await uploads.share(user, { allowSuggestions: true });
  const author = (await api.newUser()).with(KEY);
  const post = () => data(uploads.suggest(author, id, { bytes: 'idea' }));
  expect(await post()).toEqual(await post());
  expect(await data(user.get(`/api/files/${id}/suggestions`))).toHaveLength(1);
});

it('refuses the same key with other bytes, another name or another route', async () => {
  await upload(retrying, file);
  await refusal(postForm(retrying, { ...file, bytes: 'other' }), 422, 'IDEMPOTENCY_KEY_REUSED');
  await refusal(postForm(retrying, { ...file, name: 'b.txt' }), 422, 'IDEMPOTENCY_KEY_REUSED');
  await refusal(retrying.post('/api/files', form({ bytes: 'again' })), 422, 'IDEMPOTENCY_KEY_REUSED');
});

it('does not spend the key on a refused request', async () => {
  await refusal(postForm(retrying, { ...file, name: 'setup.exe' }), 415);
  expect(await upload(retrying, file)).toMatchObject({ versionNumber: 2 });
});

it.each([
  ['is rejected', (ticket) => putAndWait(user, ticket, 'wrong')],
  ['is cancelled', ({ uploadId }) => body(user.delete(`/api/uploads/${uploadId}`), 204)],
  ['runs out of time', async () => api.stack.advanceClock(4 * HOUR)],
])('frees the key of an upload that %s', async (_, end) => {
  const hashed = { ...file, sha256: sha256('again') };
  await end(await openUpload(retrying, hashed));

  const second = await openUpload(retrying, hashed);

  expect(await openUpload(retrying, hashed)).toMatchObject({ uploadId: second.uploadId });
  expect((await putAndWait(user, second)).result).toMatchObject({ versionNumber: 2 });
});

it("keeps users' keys apart", async () => {
  const other = (await api.newUser()).with(KEY);
  const mine = await upload(retrying, { bytes: 'same' });
  const theirs = await upload(other, { bytes: 'same' });
  expect(theirs.fileId).not.toBe(mine.fileId);
});

it('forgets a key after a day', async () => {
  await upload(retrying, file);
  api.stack.advanceClock(DAY + HOUR);
  expect(await upload(retrying, file)).toMatchObject({ versionNumber: 3 });
});
