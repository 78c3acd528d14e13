import { beforeAll, describe, expect, it } from 'vitest';
import { ROUTES } from '../../../lib/contract/routes.ts';
import { DAY, useApi } from '../support/api.ts';
import { invite, makeFolder, store } from '../support/folders.ts';
import { body, data } from '../support/http.ts';
import { form, grant } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
const callers = {};
const OWNER = ['owner'];
const EDITORS = ['owner', 'EDITOR'];
const MEMBERS = ['owner', 'EDITOR', 'VIEWER'];
const FOR_GUESTS = ['getFolder', 'folderLink', 'listEntries', 'getFile'];
const invited = () => ({ username: callers.guest.username, role: 'VIEWER' });
const declared = ({ folderId }) => ({ filename: 'new.txt', size: 1, folderId });

// Route, who may, its success, and its body or query. The last ones destroy.
const CALLS = [
  ['getFolder', MEMBERS, 200],
  ['folderLink', MEMBERS, 200],
  ['listEntries', MEMBERS, 200],
  ['listEntries', MEMBERS, 200, undefined, () => '?urls=true&at=2100-01-01T00:00:00Z'],
  ['listTrash', EDITORS, 200, undefined, ({ folderId }) => `?folderId=${folderId}`],
  ['upload', EDITORS, 201, ({ folderId }) => form({ folderId })],
  ['upload', EDITORS, 202, declared],
  ['startChunks', EDITORS, 200, declared],
  ['updateFolder', OWNER, 200, () => ({ password: null })],
  ['rewind', OWNER, 200, () => ({ at: '2001-01-01T00:00:00Z', dryRun: true })],
  ['listChanges', MEMBERS, 200],
  ['listSnapshots', MEMBERS, 200],
  ['createSnapshot', EDITORS, 201, () => ({ begin: true })],
  ['updateSnapshot', EDITORS, 200, () => ({ finish: true })],
  ['updateFolder', OWNER, 200, () => ({ keep: { days: 7 } }), () => '?dryRun=true'],
  ['emptyTrash', OWNER, 200, undefined, ({ folderId }) => `?folderId=${folderId}`],
  ['createRequest', OWNER, 201, ({ folderId }) => ({ folderId, title: 'Papers' })],
  ['listFolderCollaborators', OWNER, 200],
  ['setFolderCollaborator', OWNER, 200, invited],
  ['removeFolderCollaborator', OWNER, 200],

  ['getFile', MEMBERS, 200],
  ['listVersions', MEMBERS, 200],
  ['revert', EDITORS, 200],
  ['updateFile', EDITORS, 200, () => ({ path: 'moved.txt' })],
  ['updateFile', OWNER, 200, () => ({ password: null })],
  ['setCollaborator', OWNER, 200, invited],
  ['trashFile', EDITORS, 200],
  ['restoreFile', EDITORS, 200],
  ['deleteFile', OWNER, 200],

  ['restoreFolder', OWNER, 200],
  ['trashFolder', OWNER, 200],
  ['deleteFolder', OWNER, 200],
];

const publish = (route) => body(callers.owner.patch(route, { visibility: 'PUBLIC' }));
const trashIt = (route) => publish(route).then(() => body(callers.owner.post(`${route}/trash`)));

// `leaves` is what the owner of a hidden folder can still do.
const STATES = {
  private: { enter: () => undefined },
  public: { enter: publish, isOpen: true },
  'in the trash': { enter: trashIt, leaves: ['deleteFile', 'restoreFolder', 'trashFolder', 'deleteFolder'] },
  'past its time in the trash': {
    enter: (route) => trashIt(route).then(() => api.stack.advanceClock(31 * DAY)),
    leaves: [],
  },
  deleted: { enter: (route) => publish(route).then(() => body(callers.owner.delete(route))), leaves: [] },
};

function expected({ leaves, isOpen }, who, [route, allowed, success, , query]) {
  if (who === 'anonymous' && !FOR_GUESTS.includes(route)) return 401;
  if (leaves && !(who === 'owner' && leaves.includes(route))) return 404;
  if (allowed.includes(who)) return success;
  const refused = isOpen || MEMBERS.includes(who) ? 403 : 404;
  if (isOpen && FOR_GUESTS.includes(route) && !query) return success;
  if (who !== 'file editor') return refused;
  // A role on one file reaches that file's content, and neither its place nor its folder.
  if (!ROUTES[route].path.includes('{fileId}')) return refused;
  return allowed === MEMBERS || route === 'revert' ? success : 403;
}

beforeAll(async () => {
  for (const who of [...MEMBERS, 'stranger', 'file editor', 'guest']) callers[who] = await api.newUser();
  Object.assign(callers, { admin: api.admin, anonymous: api.anonymous });
});

it('has a row for every route that names a folder', () => {
  const named = Object.keys(ROUTES).filter((name) => ROUTES[name].path.includes('{folderId}'));
  expect(CALLS.map(([route]) => route)).toEqual(expect.arrayContaining(named));
});

describe.each(Object.entries(STATES))('a folder that is %s', (_, state) => {
  let values;

  beforeAll(async () => {
    const { owner } = callers;
    const folder = await makeFolder(owner);
    const file = await store(owner, folder, 'secret.txt');
    for (const role of ['EDITOR', 'VIEWER']) await invite(owner, folder, callers[role], role);
    await grant(owner, file.fileId, callers['file editor'], 'EDITOR');
    const { id: snapshotId } = await data(owner.post(`${folder.route}/snapshots`, {}), 201);
    values = { ...file, snapshotId, name: 'link', folderId: folder.id, username: callers.guest.username };
    await state.enter(folder.route);
  });

  it.each(['anonymous', 'stranger', 'admin', 'file editor', ...MEMBERS.toReversed()])(
    'answers %s by the access rule',
    async (who) => {
      for (const call of CALLS) {
        const [route, , , json, query] = call;
        const path =
          ROUTES[route].path.replace(/\{(\w+)\}/g, (_, key) => values[key]) + (query?.(values) ?? '');
        const reply = await callers[who].request(ROUTES[route].methods[0], path, json?.(values));
        expect.soft(reply.status, `${route}: ${reply.json?.error}`).toBe(expected(state, who, call));
      }
    },
  );
});
