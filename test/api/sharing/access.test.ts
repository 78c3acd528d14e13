import { beforeAll, describe, expect, it } from 'vitest';
import { ROUTES } from '../../../lib/contract/routes.ts';
import { join } from '../../fixtures/bytes.ts';
import { png } from '../../fixtures/documents.ts';
import { HOUR, useApi } from '../support/api.ts';
import { FOR_ADMINS, FOR_GUESTS } from '../support/callers.ts';
import { body, BROWSER, data } from '../support/http.ts';
import { form, grant, suggest, upload } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
const SECRET = join(png(), 'the contents');
const ROLES = ['VIEWER', 'SUGGESTER', 'EDITOR'];
const MEMBERS = ['owner', ...ROLES];
const STRANGERS = ['stranger', 'admin'];
const callers = {};
let author;

const declared = (file) => ({ filename: 'a.txt', size: 1, fileId: file.fileId });

// Route, method, what it needs, its success, and the rest of the request. The last ones destroy.
const CALLS = [
  ['getFile', 'GET', 'bytes', 200],
  ['getFile', 'HEAD', 'bytes', 200],
  ['getFile', 'GET', 'bytes', 302, { headers: { range: 'bytes=0-' } }],
  ['download', 'GET', 'bytes', 200],
  ['download', 'HEAD', 'bytes', 200],
  ['download', 'POST', 'bytes', 200],
  ['download', 'GET', 'bytes', 200, { query: '?redirect=false&inline=true' }],
  ['shareLink', 'GET', 'bytes', 302],
  ['shareLink', 'POST', 'bytes', 200, { query: '?redirect=false' }],
  ['shareLink', 'GET', 'page', 200, { headers: BROWSER }],
  ['thumbnail', 'GET', 'bytes', 200],
  ['thumbnail', 'HEAD', 'bytes', 200, { query: '?size=preview' }],
  ['getMetadata', 'GET', 'metadata', 200],
  ['listVersions', 'GET', 'history', 200],
  ['getVersion', 'GET', 'history', 200],
  ['getVersion', 'HEAD', 'history', 200],
  ['listCollaborators', 'GET', 'own', 200],
  ['listSuggestions', 'GET', 'ownSuggestions', 200],
  ['getSuggestion', 'GET', 'suggestion', 200],
  ['suggest', 'POST', 'suggest', 200, { json: () => form() }],
  ['upload', 'POST', 'edit', 201, { json: ({ fileId }) => form({ fileId, bytes: SECRET }) }],
  ['upload', 'POST', 'edit', 202, { json: declared }],
  ['startChunks', 'POST', 'edit', 200, { json: declared }],
  ['revert', 'POST', 'edit', 200],
  ['setVersionExpiry', 'PATCH', 'own', 200, { json: () => ({ expiresAt: null }) }],
  ['updateVersion', 'PATCH', 'own', 200, { json: () => ({ expiresAt: null }) }],
  ['setFileExpiry', 'POST', 'own', 200, { json: () => ({ expiresAt: '2131-01-01' }) }],
  ['clearFileExpiry', 'DELETE', 'own', 200],
  ['updateFile', 'PATCH', 'own', 200, { json: () => ({ name: 'b.txt' }) }],
  ['setCollaborator', 'POST', 'own', 200, { json: () => ({ username: author.username, role: 'VIEWER' }) }],
  ['removeCollaborator', 'DELETE', 'own', 200],
  ['acceptSuggestion', 'POST', 'own', 200],
  ['deleteSuggestion', 'DELETE', 'suggestion', 200, { suggestion: 1 }],
  ['trashFile', 'POST', 'own', 200],
  ['restoreFile', 'POST', 'own', 200],
  ['deleteVersion', 'DELETE', 'own', 200],
  ['deleteFile', 'DELETE', 'own', 200],
];

const patch = (changes) => (path) => data(callers.owner.patch(path, changes));

async function useUp(path) {
  await patch({ maxDownloads: 1 })(path);
  await body(api.anonymous.get(path));
}

const expireBy = (method, route) => async (path) => {
  await body(callers.owner.request(method, `${path}/${route}`, { expiresAt: api.in(HOUR) }));
  api.stack.advanceClock(2 * HOUR);
};

async function letLinkEnd(path) {
  await patch({ linkExpiresAt: api.in(HOUR) })(path);
  api.stack.advanceClock(2 * HOUR);
}

/** Leaves the file PUBLIC, with a latest version that came while it was private. */
async function fallBackToDraft(path) {
  const fileId = path.split('/').at(-1);
  await patch({ visibility: 'PRIVATE' })(path);
  await upload(callers.owner, { fileId, bytes: SECRET });
  await upload(callers.owner, { fileId, expires: 1 });
  await patch({ visibility: 'PUBLIC' })(path);
  api.stack.advanceClock(2 * HOUR);
}

/** With one, the owner's delete of a version would leave no file to delete. */
async function trashWithTwoVersions(path) {
  await upload(callers.owner, { fileId: path.split('/').at(-1) });
  await body(callers.owner.post(`${path}/trash`));
}

const STATES = {
  public: { enter: patch({ visibility: 'PUBLIC' }) },
  private: { enter: patch({ visibility: 'PRIVATE' }), hidden: true },
  'private, with the right password': {
    enter: patch({ visibility: 'PRIVATE', password: 'pw' }),
    headers: { 'x-file-password': 'pw' },
    hidden: true,
  },
  'past the end of its link': { enter: letLinkEnd, hidden: true },
  'back at an unpublished draft': { enter: fallBackToDraft, hidden: true },
  locked: { enter: patch({ password: 'pw' }), guard: 401 },
  'used up': { enter: useUp, guard: 410 },
  'closed to suggestions': { enter: patch({ allowSuggestions: false }), closed: true },
  'in the trash': { enter: trashWithTwoVersions, trashed: true },
  expired: { enter: expireBy('POST', 'expiry'), gone: true },
  'left without a live version': { enter: expireBy('PATCH', 'expiration'), gone: true },
  deleted: { enter: (path) => body(callers.owner.delete(path)), gone: true },
};

/** The statuses that the rules allow. Two stand where they only say that the call is refused. */
function expected(state, who, [route, , need, success]) {
  const isMember = MEMBERS.includes(who);
  if (who === 'anonymous' && !FOR_GUESTS.includes(route)) return [401];
  // The owner's restore comes near the end, and only deletes follow it.
  if (state.trashed)
    return [who === 'owner' && /^(restoreFile|deleteVersion|deleteFile)$/.test(route) ? success : 404];
  if (state.gone || (state.hidden && !isMember)) return [404];
  const guard = isMember ? undefined : state.guard;
  const only = (...allowed) => [allowed.includes(who) ? success : 403];
  switch (need) {
    case 'bytes':
      // A link with a limit is a page for everyone, the owner included.
      return route === 'shareLink' && state.guard === 410 ? [200, 410] : [guard ?? success];
    case 'page':
      return guard === 410 ? [200, 410] : [200];
    case 'metadata':
    case 'ownSuggestions':
      return [guard === 401 ? 401 : success];
    case 'history':
      return only(...MEMBERS);
    case 'suggestion':
      return who === 'owner' ? [success] : [403, 404];
    case 'suggest':
      return [state.closed && who !== 'SUGGESTER' ? 403 : (guard ?? success)];
    case 'edit':
      return only('owner', 'EDITOR');
    default:
      return only('owner');
  }
}

beforeAll(async () => {
  for (const who of [...MEMBERS, 'stranger']) callers[who] = await api.newUser();
  Object.assign(callers, { admin: api.admin, anonymous: api.anonymous });
  author = await api.newUser();
});

it("has a row for every route that names a file, but the admin's", () => {
  const named = Object.keys(ROUTES).filter(
    (name) => ROUTES[name].path.includes('{fileId}') && !FOR_ADMINS.includes(name),
  );
  expect(CALLS.map(([route]) => route)).toEqual(expect.arrayContaining(named));
});

describe.each(Object.entries(STATES))('a file that is %s', (_, state) => {
  let file;
  let suggestionIds;

  beforeAll(async () => {
    file = await upload(callers.owner, { bytes: SECRET, visibility: 'PUBLIC', allowSuggestions: true });
    for (const role of ROLES) await grant(callers.owner, file.fileId, callers[role], role);
    await grant(callers.owner, file.fileId, author, 'SUGGESTER');
    const propose = async () => (await data(suggest(author, file.fileId, { bytes: SECRET }))).id;
    suggestionIds = [await propose(), await propose()];
    await api.stack.settle();
    await state.enter(`/api/files/${file.fileId}`);
  });

  // The owner goes last, and so finds whole what the others were refused.
  it.each(['anonymous', ...STRANGERS, ...ROLES, 'owner'])('answers %s by the access rule', async (who) => {
    for (const call of CALLS) {
      const [route, method, need, , { query = '', headers, json, suggestion = 0 } = {}] = call;
      const values = {
        ...file,
        name: 'a',
        username: author.username,
        suggestionId: suggestionIds[suggestion],
      };
      const path = ROUTES[route].path.replace(/\{(\w+)\}/g, (_, key) => values[key]) + query;
      const reply = await callers[who].request(method, path, json?.(file), { ...state.headers, ...headers });
      const label = `${method} ${route}${query}: ${reply.json?.error}`;
      expect.soft(expected(state, who, call), label).toContain(reply.status);
      if (need === 'ownSuggestions' && who !== 'owner') expect(reply.json.data ?? []).toEqual([]);
      if (!MEMBERS.includes(who) && (state.guard || state.hidden || state.gone || state.trashed)) {
        expect.soft(reply.text + reply.headers.location, label).not.toMatch(/the contents|X-Amz-Signature/);
      }
    }
  });
});
