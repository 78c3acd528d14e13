import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, eventually, expectAfter, HOUR, usage, useApi } from '../support/api.ts';
import { body, data, refusal } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import { change, grant, guestGets, openChunks, openUpload, upload } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;
let editor;
let first;
let fileId;
let path;

beforeEach(async () => {
  [owner, editor] = [await api.newUser(), await api.newUser()];
  first = await upload(owner, { bytes: 'one', visibility: 'PUBLIC' });
  ({ fileId } = first);
  path = `/api/files/${fileId}`;
  await grant(owner, fileId, editor, 'EDITOR');
});

const listed = (user, query = '') => body(user.get(`/api/uploads${query}`));
const reserved = async () => (await usage(owner)).reservedBytes;
const hasParts = async ({ uploadId }) =>
  (await api.stack.listMultipartUploads()).some(({ key }) => key.endsWith(uploadId));
const removeEditor = () => data(owner.delete(`${path}/collaborators/${editor.username}`));
const disable = ({ username }) => body(api.admin.patch(`/api/admin/users/${username}`, { disabled: true }));

it('lists an upload with the settings that it began with', async () => {
  const linkExpiresAt = api.in(DAY);
  await openChunks(owner, { password: 'pw', maxDownloads: 2, linkExpiresAt, expires: '7d' });

  const [open] = await listed(owner);

  expect(open).toMatchObject({ visibility: 'PUBLIC', password: true, maxDownloads: 2, linkExpiresAt });
  expectAfter(open.expiresAt, api.stack.now(), 7 * DAY);
});

it("lets the owner see and cancel an editor's upload, but not go on with it", async () => {
  const chunks = await openChunks(editor, { fileId, bytes: 'two' });
  const other = await api.newUser();
  await grant(owner, fileId, other, 'EDITOR');
  const row = { uploadId: chunks.uploadId, uploader: editor.username, fileId, size: 3 };

  for (const query of ['', `?fileId=${fileId}`]) {
    for (const user of [owner, editor]) expect(await listed(user, query)).toMatchObject([row]);
    expect(await listed(other, query)).toEqual([]);
  }
  await refusal(owner.get(`${chunks.path}/part/1`), 404);
  await refusal(other.delete(chunks.path), 404);
  await body(owner.delete(`/api/uploads/${chunks.uploadId}`), 204);

  expect([await reserved(), await hasParts(chunks), await listed(editor)]).toEqual([0, false, []]);
  expect((await uploads.uploadStatus(editor, chunks)).error.message).toContain("by the file's owner");
});

describe("an editor's upload ends, and frees the owner's quota and its parts", () => {
  it.each([
    ['they are removed', removeEditor],
    ['they leave', () => data(editor.delete(`${path}/collaborators/${editor.username}`))],
    ['they become a viewer', () => grant(owner, fileId, editor, 'VIEWER')],
    ['they are disabled', () => disable(editor)],
    ['the file is deleted', () => body(owner.delete(path))],
    ["the file's last version is deleted", () => body(owner.delete(uploads.versionPath(first)))],
    ['the file is taken down', () => body(api.admin.delete(`/api/admin/files/${fileId}`))],
    [
      'the file has expired and prune has come',
      async () => {
        await change(owner, fileId, { expires: 1 });
        api.stack.advanceClock(2 * HOUR);
        await api.stack.runSchedule();
      },
    ],
  ])('when %s', async (_, revoke) => {
    const chunks = await openChunks(editor, { fileId });
    await chunks.putAll();
    await openUpload(editor, { fileId });
    const own = await openUpload(owner, { bytes: 'mine' });

    await revoke();

    expect(await reserved()).toBe(4);
    expect(await listed(owner)).toMatchObject([{ uploadId: own.uploadId }]);
    await eventually(() => hasParts(chunks)).toBe(false);
  });
});

it("leaves an editor's upload open through prunes and other people's changes of role", async () => {
  const chunks = await openChunks(editor, { fileId, bytes: 'two' });
  await grant(owner, fileId, await api.newUser(), 'VIEWER');
  api.stack.advanceClock(DAY);
  await api.stack.runSchedule();

  await data(chunks.complete(await chunks.putAll()));

  expect(await guestGets(api, fileId)).toBe('two');
});

describe('a disabled user cannot finish an upload', () => {
  it('by the URL that they hold', async () => {
    const newObjects = await api.watchBucket();
    const tickets = [
      await openUpload(editor, { fileId }),
      await openUpload(editor, { visibility: 'PUBLIC' }),
    ];
    await disable(editor);

    for (const ticket of tickets) await body(uploads.put(ticket, ticket.bytes));

    await eventually(newObjects).toEqual([]);
    expect(await guestGets(api, fileId)).toBe('one');
  });

  it('even where the request that disabled them could not end it', async () => {
    const ticket = await openUpload(editor, { fileId });
    const outage = api.stack.intercept(({ operation }) =>
      operation === 'BatchGetItem' ? { fail: { code: 'ValidationException' } } : undefined,
    );
    await disable(editor).finally(outage.stop);
    expect(await reserved()).toBeGreaterThan(0);

    await body(uploads.put(ticket, ticket.bytes));

    expect((await uploads.verdict(owner, ticket)).error).toMatchObject({ code: 'FORBIDDEN' });
    expect(await guestGets(api, fileId)).toBe('one');
  });
});

it('tells a removed editor nothing when they repeat an old request', async () => {
  const chunks = await openChunks(editor, { fileId });
  const parts = await chunks.putAll();
  await data(chunks.complete(parts));
  await removeEditor();
  await change(owner, fileId, { name: 'new name.txt', password: 'pw' });

  await refusal(chunks.complete(parts), 403);

  expect(JSON.stringify(await uploads.uploadStatus(editor, chunks))).not.toContain('new name');
});
