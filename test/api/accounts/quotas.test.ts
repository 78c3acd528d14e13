import { describe, expect, it } from 'vitest';
import { noise, sha256 } from '../../fixtures/bytes.ts';
import { eventually, usage, useApi } from '../support/api.ts';
import { atOnce, body, data, refusal, tally } from '../support/http.ts';
import {
  openChunks,
  openUpload,
  postForm,
  putAndWait,
  share,
  suggest,
  upload,
  versionPath,
} from '../support/uploads.ts';
import { accepted, leavesNothing, waysNamed } from '../support/ways.ts';

const api = useApi();
const OWN_WAYS = waysNamed('form', 'presigned', 'share form', 'chunks', 'paste');
const sized = (size) => ({ name: 'a.bin', bytes: noise(size) });

describe.each(OWN_WAYS)('by %s', (_, way) => {
  it("takes a file up to the plan's size, and refuses one byte more", async () => {
    const plan = { maxFileSize: 100 };
    const user = await api.newUser(plan);
    for (const size of [99, 100]) await accepted(way, user, sized(size));
    const tooLarge = async (by) =>
      expect(await way(by, sized(101))).toMatchObject({ status: 413, code: 'FILE_TOO_LARGE' });
    await leavesNothing(api, tooLarge, plan);
  });

  it('fills the quota to the byte, and has room again after a delete', async () => {
    const user = await api.newUser({ quota: 100 });
    const { fileId } = await accepted(way, user, sized(60));
    expect(await way(user, sized(41))).toMatchObject({ status: 413, code: 'QUOTA_EXCEEDED' });
    await accepted(way, user, sized(40));
    await body(user.delete(`/api/files/${fileId}`));
    await accepted(way, user, sized(60));
  });
});

it('holds under 20 uploads at once, by every way in', async () => {
  const newObjects = await api.watchBucket();
  const user = await api.newUser({ quota: 750 });
  const outcomes = await atOnce(20, (n) => OWN_WAYS[n % OWN_WAYS.length][1](user, sized(100)));
  expect(tally(outcomes.map(({ status = 'stored' }) => ({ status })))).toEqual({ stored: 7, 413: 13 });
  expect(await usage(user)).toEqual({ usedBytes: 700, reservedBytes: 0 });
  await eventually(newObjects).toHaveLength(7);
  await eventually(() => api.stack.listMultipartUploads()).toEqual([]);
});

it('holds room for open uploads until they end', async () => {
  const user = await api.newUser({ quota: 100 });
  const ticket = await openUpload(user, sized(50));
  const chunks = await openChunks(user, sized(50));
  await refusal(postForm(user, sized(1)), 413, 'QUOTA_EXCEEDED');
  expect(await putAndWait(user, ticket)).toMatchObject({ status: 'ready' });
  await body(user.delete(chunks.path), 204);
  await upload(user, sized(50));
});

it('lets a user who is over quota revert, and upload what they already have', async () => {
  const user = await api.newUser();
  const file = sized(100);
  const first = await upload(user, file);
  await body(api.admin.patch(`/api/admin/users/${user.username}`, { quota: 10 }));
  await body(user.post(`${versionPath(first)}/revert`));
  await upload(user, file);
  await body(user.post('/api/files/upload', { filename: 'a', size: 100, sha256: sha256(file.bytes) }), 201);
  await refusal(postForm(user, sized(1)), 413, 'QUOTA_EXCEEDED');
  expect(await usage(user)).toEqual({ usedBytes: 100, reservedBytes: 0 });
});

it("holds suggestions to their author's quota, so that no stranger fills the owner's", async () => {
  const owner = await api.newUser({ quota: 10 });
  const author = await api.newUser({ quota: 100 });
  const { id } = await share(owner, { ...sized(10), allowSuggestions: true });
  await data(suggest(author, id, sized(100)));
  await refusal(suggest(author, id, sized(1)), 413, 'QUOTA_EXCEEDED');
});
