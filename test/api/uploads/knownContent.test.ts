import { beforeEach, expect, it } from 'vitest';
import { noise, sha256 } from '../../fixtures/bytes.ts';
import { pdf } from '../../fixtures/documents.ts';
import { eventually, usage, useApi } from '../support/api.ts';
import { body, bytesOf, range, refusal } from '../support/http.ts';
import { putAndWait, upload } from '../support/uploads.ts';
import { accepted, waysNamed } from '../support/ways.ts';

const api = useApi();
let user;
let bytes;
let original;
let newObjects;

beforeEach(async () => {
  newObjects = await api.watchBucket();
  user = await api.newUser();
  bytes = pdf();
  original = await upload(user, { name: 'a.pdf', bytes, expires: 1 });
});

const claim = (by, changes) =>
  by.post('/api/files/upload', { filename: 'copy', size: bytes.length, sha256: sha256(bytes), ...changes });
const download = (by, { fileId }) => bytesOf(by.get(`/api/files/${fileId}`));

it('makes a file or a version of content that the caller owns, with no transfer', async () => {
  const copy = await body(claim(user), 201);
  expect(copy).toMatchObject({
    filename: 'copy',
    mimeType: 'application/pdf',
    versionNumber: 1,
    expiresAt: null,
  });
  expect(await body(claim(user, { fileId: copy.fileId, knownOnly: true }), 201)).toMatchObject({
    versionNumber: 2,
  });
  await body(user.delete(`/api/files/${original.fileId}`));
  expect(await newObjects()).toHaveLength(1);
  expect(await download(user, copy)).toEqual(bytes);
});

it('types known text by its new name', async () => {
  bytes = Buffer.from('a,b\n1,2\n');
  await upload(user, { name: 'table.txt', bytes });
  expect(await body(claim(user, { filename: 'table.csv' }), 201)).toMatchObject({ mimeType: 'text/csv' });
});

it('still checks the name, the base version and the plan', async () => {
  await refusal(claim(user, { filename: 'copy.exe' }), 415);
  await refusal(claim(user, { fileId: original.fileId, baseVersion: 2 }), 409);
  await body(api.admin.patch(`/api/admin/users/${user.username}`, { maxFileSize: bytes.length - 1 }));
  await refusal(claim(user), 413, 'FILE_TOO_LARGE');
});

it('wants the bytes when the size differs, or once the content is deleted', async () => {
  await body(claim(user, { size: bytes.length + 1 }), 202);
  await body(user.delete(`/api/files/${original.fileId}`));
  await body(claim(user), 202);
});

it("answers for another user's content as for content that nobody has", async () => {
  const stranger = await api.newUser();
  const held = await claim(stranger, { knownOnly: true });
  await refusal(held, 404, 'CONTENT_UNKNOWN');
  expect((await claim(stranger, { knownOnly: true, sha256: sha256('nobody') })).json).toEqual(held.json);
  expect(await body(stranger.get('/api/uploads'))).toEqual([]);
  await body(claim(stranger), 202);
});

it("leaves one user's file whole when another deletes the same bytes", async () => {
  const other = await api.newUser();
  const theirs = await upload(other, { bytes });
  expect(await newObjects()).toHaveLength(2);
  await body(user.delete(`/api/files/${original.fileId}`));
  await eventually(newObjects).toHaveLength(1);
  expect(await download(other, theirs)).toEqual(bytes);
});

it('stores and counts identical content once, by whichever way it comes', async () => {
  for (const [, way] of waysNamed('form', 'presigned', 'share form', 'chunks', 'paste')) {
    expect(await download(user, await accepted(way, user, { bytes }))).toEqual(bytes);
  }
  await eventually(newObjects).toHaveLength(1);
  expect(await usage(user)).toEqual({ usedBytes: bytes.length, reservedBytes: 0 });
});

it('never leaves a new version without bytes when it races the delete of the old one', async () => {
  for (const round of range(10)) {
    bytes = noise(100);
    const old = await upload(user, { bytes });
    const again = round % 2 ? claim(user).then(({ json }) => json) : upload(user, { bytes });
    const [made] = await Promise.all([again, body(user.delete(`/api/files/${old.fileId}`))]);
    const copy = made.fileId ? made : (await putAndWait(user, made, bytes)).result;
    await api.stack.settle();
    expect(await download(user, copy)).toEqual(bytes);
  }
});
