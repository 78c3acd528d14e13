import { randomUUID } from 'node:crypto';
import { beforeAll, expect, test } from 'vitest';
import { ROUTES } from '../../lib/contract/routes.ts';
import { DAY, useApi } from '../api/support/api.ts';
import { invite, makeFolder, store, trash } from '../api/support/folders.ts';
import { body, data, range } from '../api/support/http.ts';
import { ask } from '../api/support/requests.ts';
import * as up from '../api/support/uploads.ts';
import { jpeg } from '../fixtures/pictures.ts';
import { expectWaves } from './waves.ts';

// On AWS, latency is the longest chain of calls and cost is their number. docs/performance.md builds on these.

const api = useApi();
let owner;
let other;

beforeAll(async () => {
  [owner, other] = [await api.newUser(), await api.newUser()];
  await up.openUpload(owner);
  // Only the validator's own row lets it run, so that it never races the call that is being counted.
  api.stack.events.drop('s3');
});

/** Each of these prepares something, and gives the function that makes the one request to count. */
const asOwner = (method, path, json?) => async () => () => owner.request(method, path, json);

const onFile = (method, suffix, json?) => async () => {
  const uploaded = await up.upload(owner, { allowSuggestions: true });
  await up.upload(owner, { fileId: uploaded.fileId });
  await up.grant(owner, uploaded.fileId, other, 'VIEWER');
  const path = suffix.replace('{versionId}', uploaded.versionId).replace('{username}', other.username);
  return () => owner.request(method, `/api/files/${uploaded.fileId}${path}`, json?.());
};

const asGuest = (file, pathOf, headers?) => async () => {
  const path = pathOf(await up.share(owner, file));
  return () => api.anonymous.get(path, headers);
};

const onUpload = (method, suffix) => async () => {
  const ticket = await up.openUpload(owner);
  await up.put(ticket, ticket.bytes);
  return () => owner.request(method, `/api/uploads/${ticket.uploadId}${suffix}`);
};

const onChunks = (method, suffix) => async () => {
  const upload = await up.openChunks(owner);
  const parts = await upload.putAll();
  return () => owner.request(method, upload.path + suffix, method === 'POST' ? { parts } : undefined);
};

const onSuggestion = (method, suffix) => async () => {
  const { id: fileId } = await up.share(owner, { allowSuggestions: true });
  const { id } = await data(up.suggest(other, fileId));
  return () => owner.request(method, `/api/files/${fileId}/suggestions/${id}${suffix}`);
};

/** A folder, with 20 files for a list. `{file}` is one with two versions, and `{then}` a time between those. */
const onFolder = (method, path, json?, prepare?) => async () => {
  const folder = await makeFolder(owner);
  await invite(owner, folder, other, 'VIEWER');
  for (let number = 1; number < (path.includes('/files?') ? 20 : 0); number++)
    await store(owner, folder, `a/${number}.txt`);
  const { fileId, createdAt } = await store(owner, folder, 'a/b.txt', randomUUID());
  await store(owner, folder, 'a/b.txt', randomUUID());
  await prepare?.(folder, { fileId });
  const values = {
    folder: folder.route,
    file: `/api/files/${fileId}`,
    then: createdAt,
  };
  return () =>
    owner.request(
      method,
      path.replace(/\{(\w+)\}/g, (_, key) => values[key]),
      json?.(folder),
    );
};

async function finishSnapshot() {
  const { route } = await makeFolder(owner);
  const { id } = await data(owner.post(`${route}/snapshots`, { begin: true }), 201);
  return () => owner.patch(`${route}/snapshots/${id}`, { finish: true });
}

async function leaveFolder() {
  const folder = await makeFolder(owner);
  await invite(owner, folder, other, 'VIEWER');
  return () => other.delete(`${folder.route}/collaborators/${other.username}`);
}

async function visitFolder() {
  const folder = await makeFolder(owner);
  for (let number = 0; number < 20; number++) await store(owner, folder, `${number}.txt`);
  const { url } = await data(owner.patch(folder.route, { visibility: 'PUBLIC' }));
  return () => api.anonymous.get(url, { accept: 'text/html' });
}

const onRequest = (act) => async () => {
  const request = await ask(owner);
  return () => act(request);
};

const fileTrashed = (_, file) => trash(owner, file);
const folderTrashed = ({ route }) => data(owner.post(`${route}/trash`));
const toPath =
  (path) =>
  ({ id }) =>
    up.form({ folderId: id, path });

const twentyFiles = ({ id }) =>
  up.batchForm(
    range(20).map((number) => ({ path: `c/${number}.txt` })),
    { folderId: id },
  );

const asAdmin = (method, path, json?) => async () => () =>
  api.admin.request(method, `/api/admin/${path}`, json);

const tomorrow = () => ({ expiresAt: api.in(DAY) });
const downloadUrl = (file) => file.downloadUrl;

async function knownContent() {
  const { size, sha256 } = await up.upload(owner);
  return () => owner.post('/api/files/upload', { filename: 'again.txt', size, sha256 });
}

async function newVersion() {
  const { fileId } = await up.upload(owner);
  return () => up.postForm(owner, { fileId }, { 'idempotency-key': randomUUID() });
}

async function validate() {
  const ticket = await up.openUpload(owner);
  await up.put(ticket, ticket.bytes);
  await api.stack.settle();
  return () => api.stack.events.seen.findLast(({ source }) => source === 's3').deliver();
}

async function release() {
  const { fileId } = await up.upload(owner);
  return () => owner.delete(`/api/files/${fileId}`);
}

/** A user with two pictures in a folder and two outside it. */
const onPictures = (method, pathOf) => async () => {
  const user = await api.newUser();
  const folder = await makeFolder(user);
  for (const path of ['a.jpg', 'b.jpg']) await store(user, folder, path, await jpeg());
  await up.upload(user, { bytes: await jpeg() });
  const { fileId } = await up.upload(user, { bytes: await jpeg() });
  return () => user.request(method, pathOf(`/api/files/${fileId}`, folder.route));
};

const newPicture = () => jpeg().then((bytes) => () => up.postForm(owner, { bytes }));

async function signedIn(act) {
  const { headers } = await api.anonymous.post('/api/session', { token: owner.token });
  const browser = api.anonymous.with({ cookie: headers['set-cookie'].split(';')[0] });
  return () => act(browser);
}

async function revokeToken() {
  const { id } = await body(owner.post('/api/tokens', {}), 201);
  return () => owner.delete(`/api/tokens/${id}`);
}

async function webAsset() {
  const [path] = /\/assets\/[\w.-]+/.exec((await owner.get('/')).text);
  return () => owner.get(path);
}

async function idlePrune() {
  await api.stack.runSchedule();
  return () => api.stack.runSchedule();
}

const times = (count, call, joint) => Array.from({ length: count }, () => call).join(joint);

const AUTH = 'GetItem';
/** The second call is made only where the account has an open upload, as this owner always has. */
const OPEN_UPLOADS = 'Query > BatchGetItem';
/** Its reads, beside the record of its object. */
const READ_FORM = 'BatchGetItem + Transact(1)';
const STORE_FORM = `${READ_FORM} > PutObject > Transact(8)`;
const ADMIT = 'GetItem > GetObject > BatchGetItem + GetItem > Transact(10)';

// prettier-ignore
const PINNED = [
  ['health', '', asOwner('GET', '/api/health')],
  ['openApi', '', asOwner('GET', '/api/openapi.json')],
  ['webPage', '', asOwner('GET', '/')],
  ['webAsset', '', webAsset],

  ['upload', `${AUTH} > ${STORE_FORM}`, asOwner('POST', '/api/files/upload', up.form())],
  ['upload', `${AUTH} > BatchGetItem > Transact(3)`, asOwner('POST', '/api/files/upload', up.declare().json)],
  ['upload', `${AUTH} > BatchGetItem > Transact(6)`, knownContent],
  ['upload', `${AUTH} > ${READ_FORM} > PutObject > Transact(10)`, async () => () => up.postForm(owner, {}, { 'idempotency-key': randomUUID() })],
  ['upload', `${AUTH} > ${READ_FORM} + Query > PutObject > Transact(9)`, newVersion],
  ['validate', ADMIT, validate],
  ['completeUpload', `${AUTH} > ${ADMIT}`, onUpload('POST', '/complete')],
  ['getUpload', `${AUTH} > GetItem`, onUpload('GET', '')],
  ['cancelUpload', `${AUTH} > GetItem > GetItem > Transact(4) > DeleteObject + GetItem > Transact(1)`, onUpload('DELETE', '')],
  ['listUploads', `${AUTH} > ${OPEN_UPLOADS}`, asOwner('GET', '/api/uploads')],
  ['listFiles', `${AUTH} > Query`, asOwner('GET', '/api/files')],
  ['listFiles', 'GetItem + GetItem > Query', () => signedIn((browser) => browser.get('/api/files'))],
  ['getFile', `${AUTH} > Query > GetObject`, onFile('GET', '')],
  ['getFile', `${AUTH} > Query`, onFile('GET', '?redirect=false')],
  ['listVersions', `${AUTH} > Query > Query`, onFile('GET', '/versions')],
  ['getVersion', `${AUTH} > GetItem + Query > GetObject`, onFile('GET', '/versions/{versionId}')],
  ['revert', `${AUTH} > BatchGetItem + Query > BatchGetItem > Transact(5)`, onFile('POST', '/versions/{versionId}/revert')],
  ['setVersionExpiry', `${AUTH} > Query > BatchGetItem + Query > Transact(5)`, onFile('PATCH', '/expiration', tomorrow)],
  ['updateVersion', `${AUTH} > GetItem + Query > BatchGetItem + Query > Transact(4)`, onFile('PATCH', '/versions/{versionId}', tomorrow)],
  ['deleteVersion', `${AUTH} > GetItem + Query > BatchGetItem + Query > Transact(7)`, onFile('DELETE', '/versions/{versionId}')],
  ['deleteFile', `${AUTH} > Query > Query > BatchGetItem > Transact(13) > ${OPEN_UPLOADS}`, onFile('DELETE', '')],
  ['release', 'GetItem > DeleteObject + GetItem > Transact(1)', release],

  ['upload', `${AUTH} > ${READ_FORM} > PutObject > Transact(9)`, newPicture],
  ['makePictures', 'GetItem > Transact(1) > GetObject > PutObject + PutObject > GetItem + GetItem > Transact(2)', newPicture],
  ['thumbnail', `${AUTH} > Query > GetObject`, onPictures('GET', (file) => `${file}/thumbnail`)],
  ['getMetadata', `${AUTH} > Query > BatchGetItem`, onPictures('GET', (file) => `${file}/metadata`)],
  ['listFiles', `${AUTH} > Query > BatchGetItem`, onPictures('GET', () => '/api/files?urls=true')],
  ['listEntries', `${AUTH} > GetItem > Query > BatchGetItem`, onPictures('GET', (_, folder) => `${folder}/files`)],
  ['release', 'GetItem > DeleteObject + GetItem > DeleteObject + DeleteObject > Transact(1) > Transact(1)', onPictures('DELETE', (file) => file)],

  ['shareFile', `${AUTH} > ${STORE_FORM} > Query`, asOwner('POST', '/api/files', up.form())],
  ['paste', `${AUTH} > ${STORE_FORM} > Query`, asOwner('POST', '/', up.form())],
  ['getMetadata', `${AUTH} > Query`, onFile('GET', '/metadata')],
  ['updateFile', `${AUTH} > Query > Transact(2)`, onFile('PATCH', '', () => ({ name: 'new.txt' }))],
  ['setFileExpiry', `${AUTH} > Query > Transact(2)`, onFile('POST', '/expiry', tomorrow)],
  ['clearFileExpiry', `${AUTH} > Query > Transact(2)`, onFile('DELETE', '/expiry')],
  ['download', 'Query > GetObject + UpdateItem', asGuest({}, downloadUrl)],
  ['download', 'Query > GetObject > Transact(1)', asGuest({ maxDownloads: 3 }, downloadUrl)],
  ['download', 'Query > GetItem > GetObject + UpdateItem', asGuest({ password: 'p' }, downloadUrl, { 'x-file-password': 'p' })],
  ['shareLink', 'Query > GetObject', asGuest({}, (file) => file.url, { accept: 'text/html' })],
  ['listCollaborators', `${AUTH} > Query`, onFile('GET', '/collaborators')],
  ['setCollaborator', `${AUTH} > GetItem + Query > Transact(3)`, onFile('POST', '/collaborators', () => ({ username: other.username, role: 'EDITOR' }))],
  ['removeCollaborator', `${AUTH} > Query > Transact(3) > ${OPEN_UPLOADS}`, onFile('DELETE', '/collaborators/{username}')],
  ['listShared', `${AUTH} > Query > BatchGetItem`, () => onFile('GET', '')().then(() => () => other.get('/api/files/shared'))],
  ['listSuggestions', `${AUTH} > Query > Query`, onFile('GET', '/suggestions')],
  ['suggest', `${AUTH} > Query > ${READ_FORM} > PutObject > Transact(7)`, onFile('POST', '/suggestions', up.form)],
  ['listAwaiting', `${AUTH} > Query > BatchGetItem`, asOwner('GET', '/api/suggestions')],
  ['getSuggestion', `${AUTH} > GetItem + Query > GetObject`, onSuggestion('GET', '')],
  ['acceptSuggestion', `${AUTH} > GetItem + Query + Query > GetItem > Transact(10)`, onSuggestion('POST', '/accept')],
  ['deleteSuggestion', `${AUTH} > GetItem > GetItem + Query > GetItem + GetItem > Transact(6)`, onSuggestion('DELETE', '')],

  ['startChunks', `${AUTH} > BatchGetItem > CreateMultipartUpload > Transact(3)`, asOwner('POST', '/api/files/chunks', up.declare().json)],
  ['signChunk', `${AUTH} > GetItem`, onChunks('GET', '/part/1')],
  ['getChunks', `${AUTH} > GetItem > ListParts`, onChunks('GET', '?sign=1-100')],
  ['completeChunks', `${AUTH} > GetItem > ListParts > GetItem > Transact(1) > CompleteMultipartUpload > GetObject > BatchGetItem + GetItem > Transact(10) > Query`, onChunks('POST', '/complete')],
  ['cancelChunks', `${AUTH} > GetItem > AbortMultipartUpload > GetItem > Transact(4) > DeleteObject + GetItem > Transact(1)`, onChunks('DELETE', '')],

  ['me', `${AUTH} > Query`, asOwner('GET', '/api/me')],
  ['startSession', `${AUTH} > Transact(1)`, async () => () => api.anonymous.post('/api/session', { token: owner.token })],
  ['endSession', 'Transact(1)', () => signedIn((browser) => browser.delete('/api/session'))],
  ['listTokens', `${AUTH} > Query`, asOwner('GET', '/api/tokens')],
  ['createToken', `${AUTH} > Query > Transact(2)`, asOwner('POST', '/api/tokens', {})],
  ['revokeToken', `${AUTH} > Query > Transact(2)`, revokeToken],
  ['listUsers', `${AUTH} > Query > BatchGetItem`, asAdmin('GET', 'users')],
  ['createUser', `${AUTH} > GetItem > Transact(4)`, asAdmin('POST', 'users', { username: randomUUID() })],
  ['updateUser', `${AUTH} > Query > Transact(1)`, asAdmin('PATCH', 'users/admin', { quota: null })],
  ['takeDownFile', `${AUTH} > GetItem > Query > BatchGetItem > Transact(8) > ${OPEN_UPLOADS}`, async () => asAdmin('DELETE', `files/${(await up.upload(owner)).fileId}`)()],
  ['prune', `${times(4, times(4, 'Query', ' + '), ' > ')} > GetItem`, idlePrune],
  ['pruneNow', `${AUTH} > ${times(4, times(4, 'Query', ' + '), ' > ')}`, () => idlePrune().then(asAdmin('POST', 'prune'))],

  // These come last, as a deleted folder stays due for a while.
  ['createFolder', `${AUTH} > GetItem > Transact(4)`, asOwner('POST', '/api/folders', { name: 'Work' })],
  ['listFolders', `${AUTH} > Query > BatchGetItem > BatchGetItem`, asOwner('GET', '/api/folders')],
  ['getFolder', `${AUTH} > GetItem > BatchGetItem`, onFolder('GET', '{folder}')],
  ['updateFolder', `${AUTH} > GetItem > GetItem > BatchGetItem > Transact(3)`, onFolder('PATCH', '{folder}', () => ({ name: 'Play' }))],
  ['deleteFolder', `${AUTH} > GetItem > BatchGetItem > Transact(4) > ${OPEN_UPLOADS}`, onFolder('DELETE', '{folder}')],
  ['upload', `${AUTH} > ${READ_FORM} > PutObject > Transact(15)`, onFolder('POST', '/api/files/upload', toPath('a/new.txt'))],
  ['upload', `${AUTH} > ${READ_FORM} > BatchGetItem > PutObject > Transact(11)`, onFolder('POST', '/api/files/upload', toPath('a/b.txt'))],
  ['uploadBatch', `${AUTH} > BatchGetItem + Transact(20) > ${times(20, 'PutObject', ' + ')} > Transact(95) > Transact(95) > Transact(25)`, onFolder('POST', '/api/files/batch', twentyFiles)],
  ['getFile', `${AUTH} > Query > GetItem > GetObject`, onFolder('GET', '{file}')],
  ['listEntries', `${AUTH} > GetItem > Query`, onFolder('GET', '{folder}/files?urls=true')],
  ['listEntries', `${AUTH} > GetItem > GetItem > Query > BatchGetItem > BatchGetItem > Query > GetItem`, onFolder('GET', '{folder}/files?at={then}')],
  ['folderLink', 'GetItem > Query', visitFolder],
  ['listFolderCollaborators', `${AUTH} > GetItem`, onFolder('GET', '{folder}/collaborators')],
  ['setFolderCollaborator', `${AUTH} > GetItem + GetItem > Transact(1)`, onFolder('POST', '{folder}/collaborators', () => ({ username: other.username, role: 'EDITOR' }))],
  ['removeFolderCollaborator', `${AUTH} > GetItem > Transact(2) > Query`, leaveFolder],
  ['trashFile', `${AUTH} > Query > GetItem > Transact(6)`, onFolder('POST', '{file}/trash')],
  ['restoreFile', `${AUTH} > Query > GetItem > BatchGetItem > Transact(10)`, onFolder('POST', '{file}/restore', undefined, fileTrashed)],
  ['trashFolder', `${AUTH} > GetItem > BatchGetItem > Transact(3)`, onFolder('POST', '{folder}/trash')],
  ['restoreFolder', `${AUTH} > GetItem > GetItem > BatchGetItem > Transact(3)`, onFolder('POST', '{folder}/restore', undefined, folderTrashed)],
  ['listChanges', `${AUTH} > GetItem > GetItem > Query > BatchGetItem`, onFolder('GET', '{folder}/changes')],
  ['createSnapshot', `${AUTH} > GetItem > BatchGetItem > Transact(4)`, onFolder('POST', '{folder}/snapshots', () => ({}))],
  ['listSnapshots', `${AUTH} > GetItem > GetItem > Query`, onFolder('GET', '{folder}/snapshots')],
  ['updateSnapshot', `${AUTH} > GetItem > BatchGetItem > GetItem > Transact(4)`, finishSnapshot],
  ['createRequest', `${AUTH} > GetItem > Transact(2)`, onFolder('POST', '/api/requests', ({ id }) => ({ folderId: id, title: 'Papers' }))],
  ['listRequests', `${AUTH} > Query > BatchGetItem + BatchGetItem`, asOwner('GET', '/api/requests')],
  ['closeRequest', `${AUTH} > GetItem > GetItem > Transact(2) > Query`, onRequest(({ id }) => owner.delete(`/api/requests/${id}`))],
  ['requestPage', 'GetItem > GetItem + Query', onRequest(({ url }) => api.anonymous.get(url, { accept: 'application/json' }))],
  ['upload', `${AUTH} > ${READ_FORM} > PutObject > Transact(14)`, onRequest(({ sender }) => up.postForm(sender))],
  ['listTrash', `${AUTH} > Query > BatchGetItem > BatchGetItem`, asOwner('GET', '/api/trash')],
];

/** Their calls follow the size of the batch that they are given. */
const BATCH_ROUTES = ['applyRetention', 'check', 'rewind', 'emptyTrash'];

test.for(PINNED)('%s calls %s', async ([name, waves, prepare]) => {
  const act = await prepare();
  await api.stack.settle();
  await expectWaves(api.stack, name, waves, act);
});

test('every route has its calls pinned', () => {
  const pinned = [...PINNED.map(([name]) => name), ...BATCH_ROUTES];
  expect(Object.keys(ROUTES).filter((name) => !pinned.includes(name))).toEqual([]);
});
