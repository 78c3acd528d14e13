import { DAY } from '../../api/support/api.ts';
import {
  contents,
  entries,
  logOf,
  makeFolder,
  moment,
  move,
  setKeep,
  snapshot,
  store,
  trash,
} from '../../api/support/folders.ts';
import { data } from '../../api/support/http.ts';
import { pruning } from './cleanUp.ts';
import { done } from './folders.ts';
import { versionsOf } from './observe.ts';

// After each fault, the audit compares every folder's log, spans and totals with its files.

export const HISTORY = {
  async 'finishing and naming a snapshot'({ owner }) {
    const folder = await makeFolder(owner);
    const { id } = await snapshot(owner, folder, { begin: true });
    await store(owner, folder, 'a');
    const act = () => owner.patch(`${folder.route}/snapshots/${id}`, { finish: true, name: 'v1' });
    const observe = async () =>
      (await data(owner.get(`${folder.route}/snapshots?find=v1`))).map(({ added }) => added);
    return done(act, 200, observe, [], [1]);
  },

  async 'moving a file onto the path of a trashed one'({ owner }) {
    const folder = await makeFolder(owner);
    await trash(owner, await store(owner, folder, 'a'));
    const file = await store(owner, folder, 'b');
    const log = ['added a', 'trashed a', 'added b'];
    return done(
      () => move(owner, file, { path: 'a' }),
      200,
      () => logOf(owner, folder),
      log,
      [...log, 'moved b a'],
    );
  },

  async 'rewinding a swap, and a file that has left'({ api, owner }) {
    const folder = await makeFolder(owner);
    const a = await store(owner, folder, 'a');
    const b = await store(owner, folder, 'b');
    const c = await store(owner, folder, 'c');
    const at = moment(api);
    await data(move(owner, c, { folderId: null }));
    for (const [file, path] of [
      [a, 'x'],
      [b, 'a'],
      [a, 'b'],
    ])
      await data(move(owner, file, { path }));
    moment(api);
    // It takes several transactions. What must hold between them is that its undo leads back.
    async function observe() {
      const rewinds = await data(owner.get(`${folder.route}/snapshots`));
      const undone = await contents(owner, folder, rewinds.at(-1)?.startedAt);
      return rewinds[0]?.at ? [await contents(owner, folder), undone] : [undone];
    }
    const swapped = { a: 'b', b: 'a' };
    return done(
      () => owner.post(`${folder.route}/rewind`, { at }),
      200,
      observe,
      [swapped],
      [{ a: 'a', b: 'b', c: 'c' }, swapped],
    );
  },

  async 'deleting a file that was moved, and scrubbing its names'({ api, owner }) {
    const folder = await makeFolder(owner);
    const file = await store(owner, folder, 'a');
    const at = moment(api);
    await data(move(owner, file, { path: 'b' }));
    const observe = async () => [await logOf(owner, folder), (await entries(owner, folder, { at })).complete];
    const act = () => owner.delete(`/api/files/${file.fileId}`);
    return done(act, 404, observe, [['added a', 'moved a b'], true], [['added', 'moved', 'deleted'], false]);
  },

  async 'thinning a folder'(cast) {
    const { owner } = cast;
    const folder = await makeFolder(owner);
    const { fileId } = await store(owner, folder, 'a', 'first');
    await store(owner, folder, 'a', 'second');
    await setKeep(owner, folder, { days: 1 });
    // By the time that it is thinned, a span's end has long been seen.
    await entries(owner, folder, { at: moment(cast.api) });
    const observe = async () => [await versionsOf(owner, fileId), await logOf(owner, folder)];
    return pruning(
      cast,
      2 * DAY,
      observe,
      [
        ['1 first', '2 second'],
        ['added a', 'changed a'],
      ],
      [['2 second'], ['changed a']],
    );
  },
};
