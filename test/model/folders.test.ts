import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOUR, iso } from '../api/support/api.ts';
import * as api from '../api/support/folders.ts';
import { chunked, declare, form, versionPath } from '../api/support/uploads.ts';
import { expectSoundAfterPrune } from '../faults/support/audit.ts';
import { useCast } from '../faults/support/cast.ts';
import { sha256 } from '../fixtures/bytes.ts';
import { seeded } from '../properties/support.ts';
import * as model from './folderReference.ts';
import { compareParties } from './parties.ts';

const cast = useCast({ proxy: false });

const stepsOf = (names, paths) =>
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

const TREES = stepsOf(
  'upload upload upload upload upload trash trash restore move leave move deleteVersion rewind rewind empty prune link end grant',
  ['a', 'a', 'b', 'a/c', 'a/d', 'b/e/f'],
);

/** One path in an open folder, so that its expiries, protections, trash and rewinds keep meeting. */
const PROTECTIONS = stepsOf(
  'upload upload upload upload upload upload trash restore deleteVersion deleteVersion rewind rewind rewind link end lock unlock unlock share grant',
  ['d/a'],
).map((steps) => [{ ...steps[0], name: 'link', pick: 1 }, ...steps]);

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
  trash: ({ world }, { file }) =>
    agree(cast.owner.post(`/api/files/${file.fileId}/trash`), model.trash(world, file)),
  restore: ({ world }, { file }) => agree(api.restore(cast.owner, file), model.restore(world, file)),
  move: ({ world, folder }, { file, path }) =>
    agree(api.move(cast.owner, file, { folderId: folder.id, path }), model.move(world, file, path)),
  leave: ({ world }, { file }) =>
    agree(api.move(cast.owner, file, { folderId: null }), model.move(world, file, null)),
  async deleteVersion({ world }, { file, pick }) {
    const { status, json } = await cast.owner.get(`/api/files/${file.fileId}/versions`);
    if (status !== 200) return;
    const { versionId, versionNumber } = json.at(pick % 2 === 0 ? -1 : pick % json.length);
    await agree(cast.owner.delete(versionPath({ ...file, versionId })), 200);
    file.versions[versionNumber - 1].endsAt = world.hour;
  },
  async rewind({ world, folder, timeOf }, { pick }) {
    const hour = Math.max(0, world.hour - 1 - (pick % 2 === 0 ? pick % 7 : pick % world.hour));
    expect(await api.rewind(cast.owner, folder, timeOf(hour + 0.5))).toEqual(model.rewind(world, hour));
  },
  empty: ({ world }) => agree(cast.owner.delete('/api/trash'), model.emptyTrash(world)),
  prune: () => cast.stack.runSchedule(),
};

async function compare({ world, folder, timeOf }, hour) {
  const { data, unrecoverable } = await api.entries(
    cast.owner,
    folder,
    hour < world.hour ? { at: timeOf(hour + 0.5) } : {},
  );
  const expected = model.listAt(world, hour);
  expect(
    data.map(({ path, versionNumber, sha256 }) => [path, versionNumber, sha256]),
    `at hour ${hour}`,
  ).toEqual(
    expected
      .filter(({ isLost }) => !isLost)
      .map(({ file, version }) => [file.path, version.number, sha256(version.text)]),
  );
  expect(unrecoverable).toEqual(expected.filter(({ isLost }) => isLost).map(({ file }) => file.path));
}

/** One step on each hour. Versions end at a quarter past, and the folder is looked at on the half hour. */
async function play(script) {
  const { stack, owner, other: viewer } = cast;
  await cast.reset();
  const world = model.newWorld();
  const folder = await api.makeFolder(owner);
  const startMs = Math.round(stack.now());
  const timeOf = (hour) => (hour === Infinity ? null : iso(startMs + hour * HOUR));
  const run = { world, folder, owner, viewer, guest: cast.api.anonymous, timeOf };
  const goTo = (hour) => stack.advanceClock(startMs + hour * HOUR - stack.now());
  for (const step of script) {
    goTo(++world.hour);
    const living = world.files.filter((each) => model.latestAt(each, world.hour));
    const among = step.pick % 8 === 7 ? world.files : living;
    const file = among[step.pick % among.length];
    await STEPS[file || step.name === 'link' ? step.name : 'upload'](run, { ...step, file });
    goTo(world.hour + 0.5);
    model.remember(world);
    await Promise.all([compare(run, world.hour), compare(run, step.pick % world.hour), compareParties(run)]);
  }
  for (let hour = 0; hour < world.hour; hour++) await compare(run, hour);
  await expectSoundAfterPrune(stack, [owner]);
}

const agreesOn = (scripts, runs) => fc.assert(fc.asyncProperty(scripts, play), seeded(runs));

test('a folder shows each earlier hour as the model remembers it, and rewinds to it', { timeout: 0 }, () =>
  agreesOn(TREES, 12),
);

test(
  'each party gets no more of a file than was meant, through its expiries, trash and rewinds',
  { timeout: 0 },
  () => agreesOn(PROTECTIONS, 30),
);
