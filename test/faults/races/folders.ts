import { expect, test } from 'vitest';
import {
  contents,
  invite,
  makeFolder,
  moment,
  move,
  paths,
  postTo,
  restore,
  rewind,
  store,
  trash,
} from '../../api/support/folders.ts';
import { body, data } from '../../api/support/http.ts';
import { postBatch } from '../../api/support/uploads.ts';
import { interleave } from '../support/calls.ts';
import { leaveHalfSeen } from '../support/halfSeen.ts';
import { usedBytes, versionsOf } from '../useCases/observe.ts';
import { cast, overtake } from './scene.ts';

const UPLOAD_COMMIT = /^upload TransactWriteItems .*version/;

async function scene() {
  const { owner } = cast;
  const folder = await makeFolder(owner);
  const slowUpload = (path, fast, user = owner) =>
    interleave(
      cast.stack,
      UPLOAD_COMMIT,
      () => postTo(user, folder, path, 'second'),
      () => fast().finally(cast.stack.settle),
    );
  return { owner, folder, slowUpload };
}

test.for([
  ['a', 'a/b'],
  ['a/b', 'a'],
])('an upload to %s loses to a faster one to %s', async ([slow, fast]) => {
  const { owner, folder, slowUpload } = await scene();
  const [late] = await slowUpload(slow, () => store(owner, folder, fast));
  expect([late.status, await paths(owner, folder)]).toEqual([409, [fast]]);
});

test("an upload to a directory's path is refused while the row of its first file does not show yet", async () => {
  const { owner, folder } = await scene();
  const { lag } = await leaveHalfSeen(cast.stack, /^PATH/, () => store(owner, folder, 'a/b'));
  const { status } = await postTo(owner, folder, 'a').finally(lag.stop);
  expect([status, lag.seen > 0, await paths(owner, folder)]).toEqual([409, true, ['a/b']]);
});

test('a batch takes in an upload that overtakes it, and loses none of its own files', async () => {
  const { owner, folder } = await scene();
  const files = ['a', 'b', 'c/d'].map((path) => ({ path, bytes: 'second' }));
  const [late, { fileId }] = await interleave(
    cast.stack,
    /^uploadBatch TransactWriteItems .*version/,
    () => data(postBatch(owner, files, { folderId: folder.id })),
    () => store(owner, folder, 'c', 'second').then(() => store(owner, folder, 'b', 'first')),
  );
  expect(late.map(({ status }) => status)).toEqual(['ready', 'ready', 'rejected']);
  expect(await versionsOf(owner, fileId)).toEqual(['1 first', '2 second']);
  expect([await usedBytes(owner), (await cast.api.objectKeys()).length]).toEqual([11, 2]);
});

test('the slower of two first uploads to a path becomes the second version', async () => {
  const { owner, folder, slowUpload } = await scene();
  const [, { fileId }] = await slowUpload('a', () => store(owner, folder, 'a', 'first'));
  expect(await versionsOf(owner, fileId)).toEqual(['1 first', '2 second']);
});

test.for([
  ['a new file', 'b'],
  ['a new version', 'a'],
])('%s is refused by a faster delete of its folder, and leaves nothing', async ([, path]) => {
  const { owner, folder, slowUpload } = await scene();
  await store(owner, folder, 'a');
  const [late] = await slowUpload(path, () => body(owner.delete(folder.route)));
  expect([late.status, await usedBytes(owner), await cast.api.objectKeys()]).toEqual([404, 0, []]);
});

test.for(['a', 'b'])(
  "an editor's upload to %s is refused once the role has been taken away",
  async (path) => {
    const { owner, folder, slowUpload } = await scene();
    await invite(owner, folder, cast.other, 'EDITOR');
    await store(owner, folder, 'a');
    const [late] = await slowUpload(path, () => invite(owner, folder, cast.other, 'VIEWER'), cast.other);
    expect([late.status, await contents(owner, folder)]).toEqual([403, { a: 'a' }]);
  },
);

test('an upload to a path does not follow the file that moves away from it', async () => {
  const { owner, folder, slowUpload } = await scene();
  const file = await store(owner, folder, 'a', 'first');
  await slowUpload('a', () => data(move(owner, file, { path: 'b' })));
  expect(await contents(owner, folder)).toEqual({ a: 'second', b: 'first' });
});

test('a file stays where it is if the folder that it moves to is deleted first', async () => {
  const { owner, folder } = await scene();
  const file = await store(owner, folder, 'a');
  const doomed = await makeFolder(owner);
  const [late] = await overtake(
    'updateFile',
    () => move(owner, file, { folderId: doomed.id }),
    () => body(owner.delete(doomed.route)),
  );
  expect([late.status, await contents(owner, folder)]).toEqual([404, { a: 'a' }]);
});

test("an editor's trashing is refused once the role has been taken away", async () => {
  const { owner, folder } = await scene();
  await invite(owner, folder, cast.other, 'EDITOR');
  const { fileId } = await store(owner, folder, 'a');
  const [late] = await overtake(
    'trashFile',
    () => cast.other.post(`/api/files/${fileId}/trash`),
    () => invite(owner, folder, cast.other, 'VIEWER'),
  );
  expect([late.status, await paths(owner, folder)]).toEqual([403, ['a']]);
});

test('emptying the trash spares a file that is restored first', async () => {
  const { owner, folder } = await scene();
  const file = await store(owner, folder, 'a');
  await trash(owner, file);
  await overtake(
    'emptyTrash',
    () => body(owner.delete('/api/trash')),
    () => data(restore(owner, file)),
  );
  expect(await contents(owner, folder)).toEqual({ a: 'a' });
});

test('a rewind keeps an upload that overtakes it in the history', async () => {
  const { owner, folder } = await scene();
  const { fileId } = await store(owner, folder, 'a', 'first');
  const at = moment(cast.api);
  await store(owner, folder, 'a', 'second');
  await interleave(
    cast.stack,
    /^rewind TransactWriteItems .*version/,
    () => rewind(owner, folder, at),
    () => store(owner, folder, 'a', 'third'),
  );
  expect(await versionsOf(owner, fileId)).toEqual(['1 first', '2 second', '3 third', '4 first']);
});
