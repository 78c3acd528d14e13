import { beforeEach, expect, it } from 'vitest';
import { sha256 } from '../../fixtures/bytes.ts';
import { eventually, usage, useApi } from '../support/api.ts';
import { body, data, refusal, textOf } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import { grant, openChunks, openUpload, postForm, putAndWait, upload } from '../support/uploads.ts';

const api = useApi();
let owner;
let friend;
let fileId;
let path;

beforeEach(async () => {
  [owner, friend] = [await api.newUser({ quota: 100 }), await api.newUser({ quota: 0 })];
  ({ fileId } = await upload(owner, { bytes: 'one' }));
  path = `/api/files/${fileId}`;
});

const sharedWith = (user) => data(user.get('/api/files/shared'));
const remove = (by, { username }) => by.delete(`${path}/collaborators/${username}`);

it('adds a collaborator, changes their role and lists the file among those shared with them', async () => {
  const { username } = friend;
  expect(await grant(owner, fileId, friend, 'viewer')).toEqual({ username, role: 'VIEWER' });
  await grant(owner, fileId, { username: username.toUpperCase() }, 'EDITOR');
  expect(await data(owner.get(`${path}/collaborators`))).toEqual([{ username, role: 'EDITOR' }]);
  expect(await sharedWith(friend)).toMatchObject([{ id: fileId, role: 'EDITOR', owner: owner.username }]);
  expect(await body(friend.get('/api/files'))).toEqual([]);
  expect(await sharedWith(owner)).toEqual([]);
});

it('refuses an unknown user, an unknown role and the owner themselves', async () => {
  const add = (username, role) => owner.post(`${path}/collaborators`, { username, role });
  expect(await refusal(add('nobody', 'VIEWER'), 404)).toMatch(/user/i);
  expect(await refusal(add(friend.username, 'OWNER'), 400)).toContain('EDITOR');
  await refusal(add(owner.username, 'VIEWER'), 400);
  await refusal(remove(owner, friend), 404);
});

it.each(['the owner', 'themselves'])('shuts a collaborator out at once when %s removes them', async (by) => {
  await grant(owner, fileId, friend, 'EDITOR');
  expect(await textOf(friend.get(path))).toBe('one');
  await data(remove(by === 'the owner' ? owner : friend, friend));
  await refusal(friend.get(path), 404);
  expect(await sharedWith(friend)).toEqual([]);
});

it('drops a deleted file from what is shared', async () => {
  await grant(owner, fileId, friend, 'VIEWER');
  await body(owner.delete(path));
  expect(await sharedWith(friend)).toEqual([]);
});

it("puts an editor's versions on the owner's quota, by every way in", async () => {
  await grant(owner, fileId, friend, 'EDITOR');
  expect(await upload(friend, { fileId, bytes: 'form' })).toMatchObject({ createdBy: friend.username });
  await putAndWait(friend, await openUpload(friend, { fileId, bytes: 'presigned' }));
  const chunks = await openChunks(friend, { fileId, bytes: 'chunks' });
  expect(await body(friend.get(`/api/uploads?fileId=${fileId}`))).toMatchObject([
    { uploadId: chunks.uploadId },
  ]);
  await data(chunks.complete(await chunks.putAll()));
  expect(await usage(owner)).toEqual({ usedBytes: 22, reservedBytes: 0 });
  expect(await usage(friend)).toEqual({ usedBytes: 0, reservedBytes: 0 });
  await refusal(postForm(friend, { fileId, bytes: 'x'.repeat(79) }), 413, 'QUOTA_EXCEEDED');
});

it("does not let an editor's upload change the file's settings", async () => {
  await grant(owner, fileId, friend, 'EDITOR');
  await postForm(friend, { fileId, visibility: 'PUBLIC', password: 'mine' });
  const chunks = await openChunks(friend, { fileId, bytes: 'two', expiryOf: 'file' });
  await chunks.complete(await chunks.putAll(), { expires: 1 });
  const kept = { visibility: 'PRIVATE', password: false, expiresAt: null };
  expect(await uploads.metadata(owner, fileId)).toMatchObject(kept);
});

it("does not give an editor the owner's other content for its hash", async () => {
  await upload(owner, { bytes: 'private' });
  await grant(owner, fileId, friend, 'EDITOR');
  const claim = { filename: 'a.txt', size: 7, sha256: sha256('private'), fileId };
  await body(friend.post('/api/files/upload', claim), 202);
  await refusal(friend.post('/api/files/upload', { ...claim, knownOnly: true }), 404, 'CONTENT_UNKNOWN');
});

it.each([
  ['removed', () => data(remove(owner, friend)), 404],
  ['made a viewer', () => grant(owner, fileId, friend, 'VIEWER'), 403],
])('rejects the open upload of an editor who has been %s', async (_, demote, status) => {
  await grant(owner, fileId, friend, 'EDITOR');
  const ticket = await openUpload(friend, { fileId });
  await demote();
  expect((await putAndWait(friend, ticket)).error).toMatchObject({ status });
  expect(await uploads.versionNumbers(owner, fileId)).toEqual([1]);
  await eventually(() => usage(owner)).toEqual({ usedBytes: 3, reservedBytes: 0 });
});
