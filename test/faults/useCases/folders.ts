import { DAY } from '../../api/support/api.ts';
import {
  contents,
  inTrash,
  invite,
  makeFolder,
  moment,
  move,
  paths,
  restore,
  store,
  trash,
} from '../../api/support/folders.ts';
import { data, statusOf } from '../../api/support/http.ts';
import { form, grant } from '../../api/support/uploads.ts';
import { pruning } from './cleanUp.ts';
import { KEY, usedBytes, versionsOf } from './observe.ts';

const namesFor = (user) => async () => (await data(user.get('/api/folders'))).map(({ name }) => name);

async function furnished(owner) {
  const folder = await makeFolder(owner, { name: 'Work' });
  const file = await store(owner, folder, 'a/b.txt', 'first');
  return { folder, file, listed: () => paths(owner, folder) };
}

export const done = (act, again, observe, before, after) => ({
  act,
  status: 200,
  again,
  observe,
  before,
  after,
});

const uploading = (owner, folder, path) => ({
  act: () => owner.post('/api/files/upload', form({ folderId: folder.id, path, bytes: 'second' }), KEY),
  status: 201,
  again: 201,
});

export const FOLDERS = {
  'making a folder': ({ owner }) => ({
    ...done(() => owner.post('/api/folders', { name: 'Work' }), 409, namesFor(owner), [], ['Work']),
    status: 201,
  }),

  async 'renaming a folder'({ owner }) {
    const { route } = await makeFolder(owner, { name: 'Work' });
    return done(() => owner.patch(route, { name: 'Play' }), 200, namesFor(owner), ['Work'], ['Play']);
  },

  async 'sharing a folder'({ owner, other }) {
    const { route } = await makeFolder(owner, { name: 'Work' });
    const act = () => owner.post(`${route}/collaborators`, { username: other.username, role: 'VIEWER' });
    return done(act, 200, namesFor(other), [], ['Work']);
  },

  async 'deleting a folder'({ owner, other }) {
    const { folder } = await furnished(owner);
    await invite(owner, folder, other, 'EDITOR');
    return done(() => owner.delete(folder.route), 404, namesFor(other), ['Work'], []);
  },

  async 'a first upload to a path'({ owner }) {
    const { folder, listed } = await furnished(owner);
    return {
      ...uploading(owner, folder, 'a/c.txt'),
      observe: listed,
      before: ['a/b.txt'],
      after: ['a/b.txt', 'a/c.txt'],
    };
  },

  async "an upload to a trashed file's path"({ owner }) {
    const { folder, file } = await furnished(owner);
    await trash(owner, file);
    const observe = () => versionsOf(owner, file.fileId);
    return { ...uploading(owner, folder, 'a/b.txt'), observe, before: null, after: ['1 first', '2 second'] };
  },

  async 'an upload to the path of a trashed file that was shared, and was to end'({ api, owner, other }) {
    const { folder, file } = await furnished(owner);
    const route = `/api/files/${file.fileId}`;
    await data(owner.patch(folder.route, { visibility: 'PUBLIC' }));
    await data(owner.patch(route, { password: 'pw', expires: '30d' }));
    await grant(owner, file.fileId, other, 'VIEWER');
    await trash(owner, file);
    const observe = async () => ({
      ends: (await owner.get(`${route}/metadata`)).json.data?.expiresAt,
      guest: await contents(api.anonymous, folder),
      viewer: await statusOf(other.get(`${route}/versions`)),
    });
    return {
      ...uploading(owner, folder, 'a/b.txt'),
      observe,
      before: { ends: undefined, guest: {}, viewer: 404 },
      after: { ends: null, guest: { 'a/b.txt': 'second' }, viewer: 403 },
    };
  },

  async 'moving a file'({ owner }) {
    const { file, listed } = await furnished(owner);
    return done(() => move(owner, file, { path: 'c/d.txt' }), 200, listed, ['a/b.txt'], ['c/d.txt']);
  },

  async 'trashing a file'({ owner }) {
    const { file } = await furnished(owner);
    return done(
      () => owner.post(`/api/files/${file.fileId}/trash`),
      404,
      () => inTrash(owner),
      [],
      ['b.txt'],
    );
  },

  async 'restoring a file'({ owner }) {
    const { file, listed } = await furnished(owner);
    await trash(owner, file);
    return done(() => restore(owner, file), 200, listed, [], ['a/b.txt']);
  },

  async 'trashing a folder'({ owner }) {
    const { route } = await makeFolder(owner, { name: 'Work' });
    return done(
      () => owner.post(`${route}/trash`),
      404,
      () => inTrash(owner),
      [],
      ['Work'],
    );
  },

  async 'emptying the trash'({ owner }) {
    await trash(owner, (await furnished(owner)).file);
    return done(
      () => owner.delete('/api/trash'),
      200,
      () => inTrash(owner),
      ['b.txt'],
      [],
    );
  },

  async 'rewinding a file that was changed and trashed'({ api, owner }) {
    const { folder, file } = await furnished(owner);
    const at = moment(api);
    await trash(owner, await store(owner, folder, 'a/b.txt', 'second'));
    const act = () => owner.post(`${folder.route}/rewind`, { at });
    return done(act, 200, () => versionsOf(owner, file.fileId), null, ['1 first', '2 second', '3 first']);
  },

  async 'pruning a file from the trash'(cast) {
    await trash(cast.owner, (await furnished(cast.owner)).file);
    return pruning(cast, 31 * DAY, () => usedBytes(cast.owner), 5, 0);
  },

  async 'pruning a folder from the trash'(cast) {
    await data(cast.owner.post(`${(await furnished(cast.owner)).folder.route}/trash`));
    return pruning(cast, 31 * DAY, () => usedBytes(cast.owner), 5, 0);
  },
};
