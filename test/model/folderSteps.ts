import * as fc from 'fast-check';
import { expect } from 'vitest';
import * as api from '../api/support/folders.ts';
import { chunked, declare, form, versionPath } from '../api/support/uploads.ts';
import { sha256 } from '../fixtures/bytes.ts';
import * as model from './folderReference.ts';

// What can be done to a folder, each to the server and to the model at once.

export const stepsOf = (names, paths) =>
  fc.array(
    fc.record({
      name: fc.constantFrom(...names.split(' ')),
      path: fc.constantFrom(...paths),
      text: fc.constantFrom('x', 'y', 'z'),
      lifeHours: fc.constantFrom(Infinity, Infinity, Infinity, 2, 5),
      way: fc.constantFrom('form', 'form', 'chunks'),
      /** Where the upload names its folder. */
      names: fc.constantFrom(...Array(6).fill('in the body'), 'in the query', 'nowhere'),
      flag: fc.boolean(),
      pick: fc.nat(50),
    }),
    { minLength: 1, maxLength: 50, size: 'max' },
  );

async function agree(pending, status) {
  const reply = await pending;
  expect(reply.status, reply.text).toBe(status);
  return reply.json;
}

/** Gives the status that a form would have had, and the file's id. */
async function send(owner, { way, names }, folderId, file) {
  const query = names === 'in the query' ? `?folderId=${folderId}` : '';
  const fields = { ...file, folderId: names === 'in the body' ? folderId : undefined };
  if (way === 'form') {
    const { status, json } = await owner.post(`/api/files/upload${query}`, form(fields));
    return { status, fileId: json.fileId };
  }
  const { bytes, json } = declare(fields);
  const started = await owner.post(`/api/files/chunks${query}`, json);
  if (started.status !== 200) return { status: started.status };
  const upload = chunked(owner, started.json, bytes);
  await agree(upload.complete(await upload.putAll()), 200);
  const { result } = await agree(owner.get(`/api/uploads/${upload.uploadId}`), 200);
  return { status: result.unchanged ? 200 : 201, fileId: result.fileId };
}

const change = ({ world, owner }, file, fields, changes) =>
  agree(owner.patch(`/api/files/${file.fileId}`, fields), model.change(world, file, changes));

export async function rewindTo({ world, owner, folder, timeOf }, hour) {
  const foreseen = await api.rewind(owner, folder, timeOf(hour + 0.5), { dryRun: true });
  const expected = model.rewind(world, hour);
  expect([foreseen, await api.rewind(owner, folder, timeOf(hour + 0.5))]).toEqual([expected, expected]);
  const { data } = await api.entries(owner, folder);
  for (const copy of world.files) copy.fileId ??= data.find(({ path }) => path === copy.path).id;
}

const STEPS = {
  async upload({ world, owner, folder, timeOf }, step) {
    const { path, text, lifeHours, names, pick } = step;
    const endsAt = world.hour + lifeHours + 0.25;
    const maxDownloads = pick % 7 === 6 ? 2 : undefined;
    const { status, file } =
      names === 'nowhere' ? { status: 400 } : model.upload(world, path, { text, endsAt, maxDownloads });
    const fields = { path, bytes: text, maxDownloads, expiresAt: timeOf(endsAt) ?? undefined };
    const made = await send(owner, step, folder.id, fields);
    expect(made).toEqual({ status, fileId: file && (file.fileId ??= made.fileId) });
  },
  link({ world, owner, folder }, { pick }) {
    const isOpen = pick % 4 > 0;
    return agree(
      owner.patch(folder.route, { visibility: isOpen ? 'PUBLIC' : 'PRIVATE' }),
      model.setLink(world, isOpen),
    );
  },
  end(run, { file, lifeHours }) {
    const endsAt = run.world.hour + 2 * lifeHours + 0.25;
    return change(run, file, { expiresAt: run.timeOf(endsAt) }, { endsAt });
  },
  lock: (run, { file, flag }) =>
    flag
      ? change(run, file, { password: 'pw' }, { password: true })
      : change(run, file, { maxDownloads: 2 }, { maxDownloads: 2 }),
  unlock: (run, { file }) =>
    change(run, file, { password: null, maxDownloads: null }, { password: false, maxDownloads: null }),
  share: (run, { file, flag }) =>
    change(
      run,
      file,
      { visibility: flag ? 'PUBLIC' : 'PRIVATE', allowSuggestions: flag },
      { isPublic: flag, allowSuggestions: flag },
    ),
  grant: ({ world, owner, viewer }, { file }) =>
    agree(
      owner.post(`/api/files/${file.fileId}/collaborators`, { username: viewer.username, role: 'VIEWER' }),
      model.change(world, file, { hasViewer: true }),
    ),
  trash: ({ world, owner }, { file }) =>
    agree(owner.post(`/api/files/${file.fileId}/trash`), model.trash(world, file)),
  restore: ({ world, owner }, { file }) => agree(api.restore(owner, file), model.restore(world, file)),
  move: ({ world, owner, folder }, { file, path }) =>
    agree(api.move(owner, file, { folderId: folder.id, path }), model.move(world, file, path)),
  leave: ({ world, owner }, { file }) =>
    agree(api.move(owner, file, { folderId: null }), model.move(world, file, null)),
  async deleteVersion({ world, owner }, { file, pick }) {
    const { status, json } = await owner.get(`/api/files/${file.fileId}/versions`);
    if (status !== 200) return;
    const { versionId, versionNumber } = json.at(pick % 2 === 0 ? -1 : pick % json.length);
    await agree(owner.delete(versionPath({ ...file, versionId })), 200);
    model.deleteVersion(world, file, versionNumber);
  },
  async swap(run, { file, pick }) {
    const others = run.world.files.filter((each) => each !== file && each.path && !each.isTrashed);
    const other = others[pick % others.length];
    const { path } = file;
    if (!other || !path) return;
    for (const step of [
      { file, path: 'aside' },
      { file: other, path },
      { file, path: other.path },
    ])
      await STEPS.move(run, step);
  },
  rewind: (run, { pick }) =>
    rewindTo(run, Math.max(0, run.world.hour - 1 - (pick % 2 === 0 ? pick % 7 : pick % run.world.hour))),
  empty: ({ world, owner }) => agree(owner.delete('/api/trash'), model.emptyTrash(world)),
  prune: ({ stack }) => stack.runSchedule(),
};

/** The server's list of some half hour, and the model's, in one shape. */
export async function listsAt({ world, owner, folder, timeOf }, hour) {
  const {
    data,
    unrecoverable,
    complete = true,
    erased = 0,
    nearestKeptAt,
  } = await api.entries(owner, folder, hour < world.hour ? { at: timeOf(hour + 0.5) } : {});
  const rows = model.listAt(world, hour);
  const lost = rows.filter(({ isLost }) => isLost);
  const shown = {
    files: data.map(({ id, path, versionNumber, sha256 }) => [path, id, versionNumber, sha256]),
    unrecoverable,
    complete,
    erased,
  };
  const expected = {
    files: rows
      .filter(({ isLost }) => !isLost)
      .map(({ file, path, version }) => [path, file.fileId, version.number, sha256(version.text)]),
    unrecoverable: lost.filter(({ file }) => !file.isErased).map(({ path }) => path),
    complete: lost.length === 0,
    erased: lost.filter(({ file }) => file.isErased).length,
  };
  return { shown, expected, isThinned: nearestKeptAt !== undefined };
}

export async function compare(run, hour) {
  const { shown, expected } = await listsAt(run, hour);
  expect(shown, `at hour ${hour}`).toEqual(expected);
}

/** Takes a step on a file of the script's choosing, which is mostly one that is still there. */
export function takeStep(run, step) {
  const { world } = run;
  const living = world.files.filter((each) => model.latestAt(each, world.hour));
  const among = step.pick % 8 === 7 ? world.files : living;
  const file = among[step.pick % among.length];
  return STEPS[file || step.name === 'link' ? step.name : 'upload'](run, { ...step, file });
}
