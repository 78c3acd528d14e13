import { expect } from 'vitest';
import { entries, paths } from '../api/support/folders.ts';
import { body } from '../api/support/http.ts';
import * as model from './folderReference.ts';

// What each party can learn or fetch of a folder and its files, on the half hour.

const textOrStatus = ({ status, text }) => (status === 200 ? text : status);

/** The text of a file that is in use. */
const textOf = ({ hour }, file) => (file.isTrashed ? undefined : model.latestAt(file, hour + 0.5)?.text);

async function compareOwner({ world, owner, timeOf }, file) {
  const { status, json } = await owner.get(`/api/files/${file.fileId}/metadata`);
  expect(status, 'to its owner').toBe(textOf(world, file) ? 200 : 404);
  if (status !== 200) return;
  const { path, password, maxDownloads, allowSuggestions, downloads } = file;
  const expiresAt = timeOf(model.endOf(file));
  expect(json.data, 'to its owner').toMatchObject({
    path,
    password,
    maxDownloads,
    allowSuggestions,
    downloads,
    expiresAt,
  });
}

/** Someone who may have a role on the file, and has none on its folder. */
async function compareViewer({ world, viewer, folder }, file) {
  const route = `/api/files/${file.fileId}`;
  const replies = await Promise.all(
    [`${route}/versions`, `${route}/metadata`].map((path) => viewer.get(path)),
  );
  expect(replies[0].status === 200, 'history, to its viewer').toBe(
    Boolean(file.hasViewer && textOf(world, file)),
  );
  for (const { text } of replies) {
    expect(text, 'to its viewer').not.toContain(folder.id);
    if (file.path?.includes('/')) expect(text, 'to its viewer').not.toContain(`"${file.path}"`);
  }
}

/** Someone with no account, who has the folder's link and each file's id. */
async function compareGuest({ world, guest }, file, listed) {
  const { may, must } = model.folderLinkOf(world, file);
  const isListed = listed.includes(file.fileId);
  expect(isListed, 'in the list of a guest').toBeOneOf([may, must]);
  const got = textOrStatus(await guest.get(`/api/files/${file.fileId}`));
  const refusals = [401, 404, 410];
  const mayGet = model.ownLinkMayGive(world, file) ? [textOf(world, file), ...refusals] : refusals;
  expect(got, 'to a guest').toBeOneOf(isListed ? [textOf(world, file)] : mayGet);
  if (!refusals.includes(got)) file.downloads++;
}

export async function compareParties(run) {
  const { world, folder, owner, viewer, guest } = run;
  const listed = world.isOpen ? (await entries(guest, folder)).data.map(({ id }) => id) : [];
  if (!world.isOpen) await body(guest.get(`${folder.route}/files`), 404);
  else expect(await paths(viewer, folder), 'a role on a file lists no more').toHaveLength(listed.length);
  expect((await viewer.get('/api/files/shared')).text).not.toContain(folder.id);

  const loose = world.files.filter((file) => !file.path && textOf(world, file));
  const own = await body(owner.get('/api/files'));
  expect(own.map(({ fileId }) => fileId).sort(), 'in no folder').toEqual(
    loose.map(({ fileId }) => fileId).sort(),
  );
  await Promise.all(
    world.files.map(async (file) => {
      await Promise.all([compareOwner(run, file), compareViewer(run, file)]);
      await compareGuest(run, file, listed);
    }),
  );
}
