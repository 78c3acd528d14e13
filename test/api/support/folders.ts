import { randomUUID } from 'node:crypto';
import { body, data, textOf } from './http.ts';
import { postForm } from './uploads.ts';

/** Gives *Folder*, with its route as `route`. */
export async function makeFolder(user, fields = {}) {
  const folder = await data(user.post('/api/folders', { name: randomUUID(), ...fields }), 201);
  return { ...folder, route: `/api/folders/${folder.id}` };
}

export const postTo = (user, folder, path, bytes = path, fields = {}) =>
  postForm(user, { folderId: folder.id, path, bytes, ...fields });

/** Uploads to a path, by default with the path as the text, and gives *Uploaded*. */
export const store = (user, folder, path, bytes?, fields?) =>
  body(postTo(user, folder, path, bytes, fields), 201);

export const invite = (owner, folder, { username }, role) =>
  data(owner.post(`${folder.route}/collaborators`, { username, role }));

function addGaps(gaps, { complete, erased, nearestKeptAt }) {
  gaps.complete = (gaps.complete ?? true) && complete;
  gaps.erased = (gaps.erased ?? 0) + erased;
  if (nearestKeptAt !== undefined) gaps.nearestKeptAt = nearestKeptAt;
}

/** Every page of a folder's list, as one. */
export async function entries(user, folder, query = {}) {
  const all = { data: [], directories: [], unrecoverable: [] };
  const gaps = {};
  for (let cursor; cursor !== null;) {
    const search = new URLSearchParams({ ...query, ...(cursor && { cursor }) });
    const page = await body(user.get(`${folder.route}/files?${search}`));
    for (const [key, list] of Object.entries(all)) list.push(...(page[key] ?? []));
    if (query.at) addGaps(gaps, page);
    cursor = page.pagination.nextCursor;
  }
  return { ...all, ...gaps };
}

export const paths = async (user, folder, query?) =>
  (await entries(user, folder, query)).data.map(({ path }) => path);

/** `{ path: text }` as the bucket gives it, now or at a time. */
export async function contents(user, folder, at?) {
  const { data: files } = await entries(user, folder, { urls: true, ...(at && { at }) });
  const read = async ({ path, url }) => [path, await (await fetch(url)).text()];
  return Object.fromEntries(await Promise.all(files.map(read)));
}

export const fileText = (user, { fileId }) => textOf(user.get(`/api/files/${fileId}`));

export const trash = (user, { fileId }) => data(user.post(`/api/files/${fileId}/trash`));

export const restore = (user, { fileId }) => user.post(`/api/files/${fileId}/restore`);

export const inTrash = async (user, query = '') =>
  (await data(user.get(`/api/trash${query}`))).map(({ name }) => name);

export const move = (user, { fileId }, place) => user.patch(`/api/files/${fileId}`, place);

/** Runs every batch of a rewind, and gives the counts that are not zero. */
export async function rewind(user, folder, at, fields = {}) {
  const counts = {};
  for (let cursor; cursor !== null;) {
    const batch = await data(user.post(`${folder.route}/rewind`, { at, cursor, ...fields }));
    for (const action of ['reverted', 'restored', 'moved', 'trashed', 'unrecoverable', 'erased'])
      if (batch[action] > 0) counts[action] = (counts[action] ?? 0) + batch[action];
    cursor = batch.nextCursor;
  }
  return counts;
}

/** Every page of a folder's log, and the last `since`. */
export async function changes(user, folder, query = {}) {
  const all = { data: [] };
  for (let cursor; cursor !== null;) {
    const page = await body(
      user.get(`${folder.route}/changes?${new URLSearchParams({ ...query, ...(cursor && { cursor }) })}`),
    );
    all.data.push(...page.data);
    all.since = page.since;
    cursor = page.pagination.nextCursor;
  }
  return all;
}

/** The log as lines such as `moved a b`, oldest first. */
export const logOf = async (user, folder, query?) =>
  (await changes(user, folder, query)).data
    .map(({ action, fromPath, path }) => [action, fromPath, path].filter(Boolean).join(' '))
    .reverse();

export const snapshot = (user, folder, fields = {}, status = 201) =>
  data(user.post(`${folder.route}/snapshots`, fields), status);

export const setKeep = (user, folder, keep) => data(user.patch(folder.route, { keep }));

/** A time after all that has been done, and before all that follows. */
export function moment(api) {
  const at = api.in(1000);
  api.stack.advanceClock(2000);
  return at;
}
