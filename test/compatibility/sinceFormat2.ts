import { expect, test } from 'vitest';
import { DAY } from '../api/support/api.ts';
import { contents, inTrash, rewind, store } from '../api/support/folders.ts';
import { data, refusal, statusOf } from '../api/support/http.ts';
import {
  guestGets,
  history,
  metadata,
  postForm,
  upload,
  versionNumbers,
  versionPath,
} from '../api/support/uploads.ts';
import { expectSoundAfterPrune } from '../faults/support/audit.ts';
import { PASSWORD } from './dump.ts';

/** Declares the tests of what format 2 brought, which each later dump holds too. */
export function testFolders({ api, ids, alice, bob }) {
  const folder = { id: ids.folder, route: `/api/folders/${ids.folder}` };

  test('a link ends on time, and never falls back to a draft', async () => {
    expect(await guestGets(api, ids.ending)).toBe('published');
    const [, { versionId }] = (await alice.get(`/api/files/${ids.ending}/versions`)).json;
    api.stack.advanceClock(DAY);
    expect(await guestGets(api, ids.ending)).toBe(404);

    await data(alice.patch(`/api/files/${ids.ending}`, { visibility: 'PUBLIC' }));
    await alice.delete(`/api/files/${ids.ending}/versions/${versionId}`);
    expect(await guestGets(api, ids.ending)).toBe(404);
  });

  test('a folder is wound back past all that its head remembers', async () => {
    expect(await rewind(alice, folder, ids.then)).toEqual({ reverted: 1, restored: 1, trashed: 1 });

    expect(await contents(bob, folder)).toEqual({
      'plans/Café.txt': 'text 0',
      'plans/deleted.txt': 'plans/deleted.txt',
    });
    await expectSoundAfterPrune(api.stack, [alice, bob]);
  });

  test("a path's history goes on, by its editor", async () => {
    await store(bob, folder, 'plans/Café.txt'.normalize('NFD'));
    expect((await versionNumbers(alice, ids.busy)).at(-1)).toBe(50);
  });

  test('a folder comes back from the trash, until its time there is over', async () => {
    const old = { route: `/api/folders/${ids.trashedFolder}` };
    await data(alice.post(`${old.route}/restore`));
    api.stack.advanceClock(30 * DAY);

    expect([
      Object.keys(await contents(alice, old)),
      await inTrash(alice, `?folderId=${ids.folder}`),
    ]).toEqual([['in a trashed folder.txt'], []]);
  });

  test("a folder's link gives its guests a picture's thumbnail, and no draft", async () => {
    const unlocking = { 'x-file-password': encodeURIComponent(PASSWORD) };
    const guest = api.anonymous.with(unlocking);
    expect(await statusOf(guest.get((await metadata(guest, ids.photo)).thumbnailUrl))).toBe(200);
    expect(await guestGets(api, ids.letter, unlocking)).toBe('for guests');

    await alice.delete(versionPath({ fileId: ids.letter, ...(await history(alice, ids.letter)).at(-1) }));
    expect(await guestGets(api, ids.letter, unlocking)).toBe(404);
  });

  test('an upload request takes the one file that it has room for', async () => {
    await upload(api.withToken(ids.requestToken));
    await refusal(postForm(api.withToken(ids.requestToken)), 409);
  });
}
