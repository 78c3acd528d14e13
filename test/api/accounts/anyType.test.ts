import { beforeEach, expect, it } from 'vitest';
import { pe } from '../../fixtures/programs.ts';
import { useApi } from '../support/api.ts';
import { invite, makeFolder, postTo, store } from '../support/folders.ts';
import { body, refusal } from '../support/http.ts';
import { change, openUpload, postForm, upload, uploadStatus } from '../support/uploads.ts';
import { accepted, waysNamed } from '../support/ways.ts';

const api = useApi();
const PROGRAM = { name: 'setup.exe', bytes: pe() };
let user;

const setFlag = (anyType) => body(api.admin.patch(`/api/admin/users/${user.username}`, { anyType }));

beforeEach(async () => {
  user = await api.newUser();
  await setFlag(true);
});

it.each(waysNamed('form', 'presigned', 'chunks', 'paste'))(
  'lets a program in by %s, to be served as an attachment',
  async (_, way) => {
    const { fileId } = await accepted(way, user, PROGRAM);
    const { headers } = await user.get(`/api/files/${fileId}`);
    expect(headers['content-disposition']).toMatch(/^attachment/);
  },
);

it('is off by default, and shows in `me`', async () => {
  const other = await api.newUser();
  expect([await body(user.get('/api/me')), await body(other.get('/api/me'))]).toMatchObject([
    { anyType: true },
    { anyType: false },
  ]);
  await refusal(postForm(other, PROGRAM), 415);
});

it("is the uploader's, and does not pass to the editors of their folder", async () => {
  const editor = await api.newUser();
  const folder = await makeFolder(user);
  await invite(user, folder, editor, 'EDITOR');
  await store(user, folder, 'run.bat');
  await refusal(postTo(editor, folder, 'other.bat'), 415);
  await refusal(postTo(editor, folder, 'plain.txt', pe()), 415);
});

it('ends open uploads when it is taken away, and leaves what is stored', async () => {
  const { fileId } = await upload(user, PROGRAM);
  const ticket = await openUpload(user, { ...PROGRAM, name: 'b.exe' });
  await setFlag(false);

  expect(await uploadStatus(user, ticket)).toMatchObject({ status: 'rejected' });
  await refusal(postForm(user, PROGRAM), 415);
  expect(await change(user, fileId, { folderId: (await makeFolder(user)).id })).toMatchObject({
    path: 'setup.exe',
  });
});
