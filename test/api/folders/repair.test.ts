import { beforeEach, expect, it } from 'vitest';
import { useApi } from '../support/api.ts';
import { damageTools } from '../support/damage.ts';
import { invite, makeFolder, move, store, trash } from '../support/folders.ts';
import { body, data } from '../support/http.ts';
import { upload } from '../support/uploads.ts';

const api = useApi();
const { check, write, lose, expectFoundThenRepaired } = damageTools(api);
let user;
let version;

beforeEach(async () => {
  user = await api.newUser();
  version = await upload(user);
});

it('finds nothing wrong with folders and the trash in ordinary use', async () => {
  const folder = await makeFolder(user);
  const trashed = await makeFolder(user);
  await invite(user, folder, await api.newUser(), 'VIEWER');
  await store(user, folder, 'a/b.txt');
  await trash(user, await store(user, folder, 'a/c.txt'));
  await trash(user, version);
  await store(user, trashed, 'd.txt');
  await data(user.post(`${trashed.route}/trash`));
  expect(await check({ repair: true })).toEqual([]);
});

it.each(['entry', 'trashedFile', 'folderName', 'membership'])(
  'puts back a lost %s, and removes a stray one',
  async (kind) => {
    const folder = await makeFolder(user);
    await data(move(user, version, { folderId: folder.id }));
    await trash(user, version);
    const isWanted = (item) => item.kind === kind && (item.place ?? item).folderId === folder.id;
    const row = await lose((await api.stack.scanTable()).find(isWanted));

    await expectFoundThenRepaired('wrong-head');

    expect((await api.stack.scanTable()).filter(isWanted)).toHaveLength(1);
    await body(user.delete(folder.route));
    await api.stack.settle();
    await write(row);
    await expectFoundThenRepaired('orphan');
  },
);
