import { beforeEach, describe, expect, it } from 'vitest';
import { expectSound } from '../../faults/support/audit.ts';
import { DAY, HOUR, iso, MINUTE, useApi } from '../support/api.ts';
import {
  changes,
  contents,
  entries,
  inTrash,
  makeFolder,
  moment,
  move,
  restore,
  setKeep,
  snapshot,
  store,
  trash,
} from '../support/folders.ts';
import { body, data, inTurn, refusal } from '../support/http.ts';
import { upload, versionNumbers } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;
let folder;
/** A Monday's first instant. */
let startMs;

const goTo = (ms) => api.stack.advanceClock(startMs + ms - api.stack.now());
const pruneAt = (ms) => (goTo(ms), api.prune());
const endOfDay = (day) => iso(startMs + (day + 1) * DAY - 1);
const preview = (keep) => data(owner.patch(`${folder.route}?dryRun=true`, { keep }));

beforeEach(async () => {
  startMs = (Math.ceil((api.stack.now() + 3 * DAY) / (7 * DAY)) * 7 - 3) * DAY;
  goTo(0);
  owner = await api.newUser();
  folder = await makeFolder(owner);
});

/** Two versions of `a` on each day, at six and at eighteen. */
async function twiceADay(days) {
  let file;
  for (let day = 0; day < days; day++) {
    for (const hour of [6, 18]) {
      goTo(day * DAY + hour * HOUR);
      file = await store(owner, folder, 'a', `${day} at ${hour}`);
    }
  }
  return file;
}

it('keeps the last days whole and the ends of days and weeks, and says what is thinned out', async () => {
  const { fileId } = await twiceADay(10);
  const keep = { days: 1, daily: 2, weekly: 1 };
  goTo(10 * DAY + 12 * HOUR);
  const foreseen = await preview(keep);
  expect((await data(owner.get(folder.route))).keep).toBeNull();
  const { since } = await body(owner.get(`${folder.route}/changes?limit=1`));

  expect(await setKeep(owner, folder, keep)).toMatchObject({ keep });
  expect(await api.prune({ dryRun: true })).toMatchObject({ versions: 16 });
  expect(await api.prune()).toMatchObject({ versions: 16, bytes: foreseen.bytes });

  expect(foreseen).toMatchObject({ versions: 16, more: false });
  expect(await versionNumbers(owner, fileId)).toEqual([14, 18, 19, 20]);
  for (const [at, text] of [
    [endOfDay(6), '6 at 18'],
    [endOfDay(8), '8 at 18'],
    [iso(startMs + 9 * DAY + 13 * HOUR), '9 at 6'],
  ]) {
    expect(await contents(owner, folder, at)).toEqual({ a: text });
    expect((await entries(owner, folder, { at })).complete).toBe(true);
  }
  expect(await entries(owner, folder, { at: endOfDay(7) })).toMatchObject({
    complete: false,
    nearestKeptAt: endOfDay(6),
  });
  expect(await entries(owner, folder, { at: endOfDay(2) })).toMatchObject({
    complete: false,
    nearestKeptAt: null,
  });
  expect(await data(owner.post(`${folder.route}/rewind`, { at: endOfDay(7), dryRun: true }))).toMatchObject({
    complete: false,
    nearestKeptAt: endOfDay(6),
  });
  expect((await changes(owner, folder)).data).toHaveLength(4);
  await changes(owner, folder, { since });
  await expectSound(api.stack, [owner]);
});

it('does not call a time whole again because keep has grown, and turns an old follower away', async () => {
  const { since } = await changes(owner, folder);
  await twiceADay(4);
  await setKeep(owner, folder, { days: 1 });
  await api.prune();

  for (const keep of [{ days: 30, daily: 30 }, null]) {
    await setKeep(owner, folder, keep);
    await api.prune();
    expect((await entries(owner, folder, { at: endOfDay(0) })).complete).toBe(false);
  }
  await refusal(owner.get(`${folder.route}/changes?since=${since}`), 410, 'HISTORY_THINNED');
  await refusal(owner.post(`${folder.route}/snapshots`, { name: 'late', pastTime: endOfDay(0) }), 410);
});

it('leaves every time whole in a folder that has not changed since', async () => {
  await twiceADay(1);
  const { at } = await snapshot(owner, folder);
  await setKeep(owner, folder, { days: 1 });
  await pruneAt(9 * DAY);
  expect(await entries(owner, folder, { at })).toMatchObject({
    data: [{ versionNumber: 2 }],
    complete: true,
  });
});

it('keeps a named snapshot until its name goes, and thins the nameless', async () => {
  const { fileId } = await store(owner, folder, 'a', 'nameless');
  await snapshot(owner, folder);
  await store(owner, folder, 'a', 'named');
  const named = await snapshot(owner, folder, { name: 'v1' });
  await store(owner, folder, 'a', 'later');
  await store(owner, folder, 'a', 'last');
  const last = await snapshot(owner, folder);
  await setKeep(owner, folder, { days: 1 });
  await pruneAt(400 * DAY);

  expect([await contents(owner, folder, named.at), await versionNumbers(owner, fileId)]).toEqual([
    { a: 'named' },
    [2, 4],
  ]);
  expect(await body(owner.get(`${folder.route}/snapshots`))).toMatchObject({
    data: [last, named],
    keptTimes: [named.at],
  });

  await data(owner.patch(`${folder.route}/snapshots/${named.id}`, { name: null }));
  await api.prune();
  expect(await versionNumbers(owner, fileId)).toEqual([4]);
});

it('keeps the start of a snapshot in the place of an end that falls within it', async () => {
  await store(owner, folder, 'a', 'whole');
  goTo(DAY - MINUTE);
  const open = await snapshot(owner, folder, { begin: true });
  await store(owner, folder, 'a', 'half');
  goTo(DAY + MINUTE);
  await store(owner, folder, 'a', 'whole again');
  await data(owner.patch(`${folder.route}/snapshots/${open.id}`, { finish: true }));
  await setKeep(owner, folder, { days: 1, daily: 5 });
  await pruneAt(3 * DAY);

  expect(await entries(owner, folder, { at: endOfDay(0) })).toMatchObject({
    complete: false,
    nearestKeptAt: open.startedAt,
  });
  expect(await contents(owner, folder, open.startedAt)).toEqual({ a: 'whole' });
});

it('loses no older kept time to a flood of uploads', async () => {
  folder = await makeFolder(owner, { keep: { days: 1, daily: 5 } });
  const { fileId } = await twiceADay(3);
  goTo(3 * DAY + HOUR);
  await inTurn(40, (n) => store(owner, folder, 'a', `junk ${n}`).then(() => snapshot(owner, folder)));
  await pruneAt(5 * DAY);
  expect(await versionNumbers(owner, fileId)).toEqual([2, 4, 6, 46]);
  for (const day of [0, 1, 2])
    expect(await contents(owner, folder, endOfDay(day))).toEqual({ a: `${day} at 18` });
});

describe('spares', () => {
  async function survivorsOf({ fileId }) {
    await setKeep(owner, folder, { days: 1 });
    await pruneAt(5 * DAY);
    await expectSound(api.stack, [owner]);
    return versionNumbers(owner, fileId);
  }

  it('what was made outside the folder', async () => {
    const file = await upload(owner);
    await upload(owner, { fileId: file.fileId });
    await data(move(owner, file, { folderId: folder.id, path: 'a' }));
    await inTurn(2, (n) => store(owner, folder, 'a', `${n}`));
    expect(await survivorsOf(file)).toEqual([1, 2, 4]);
  });

  it("what another folder's past needs, and what was superseded there", async () => {
    const other = await makeFolder(owner);
    const [file] = await inTurn(2, (n) => store(owner, folder, 'a', `${n}`));
    await data(move(owner, file, { folderId: other.id }));
    const at = moment(api);
    await inTurn(2, (n) => store(owner, other, 'a', `there ${n}`));
    expect([await survivorsOf(file), await contents(owner, other, at)]).toEqual([[2, 3, 4], { a: '2' }]);
  });

  it('a version that an expiry would make the latest, until it no longer would', async () => {
    await store(owner, folder, 'a', 'oldest');
    const file = await store(owner, folder, 'a', 'fallback');
    await store(owner, folder, 'a', 'for a while', { expires: '30d' });
    expect(await survivorsOf(file)).toEqual([2, 3]);

    await store(owner, folder, 'a', 'for good');
    await pruneAt(8 * DAY);
    expect(await versionNumbers(owner, file.fileId)).toEqual([4]);
  });
});

describe('a file in the trash', () => {
  let file;
  const purgeAt = async () => (await data(owner.get('/api/trash')))[0]?.purgeAt;

  beforeEach(async () => {
    file = await store(owner, folder, 'a');
    goTo(8 * DAY);
  });

  it('stays for as long as a kept time needs it, also where keep came later and prune did not', async () => {
    await trash(owner, file);
    await setKeep(owner, folder, { days: 1, weekly: 8 });
    goTo(40 * DAY);
    expect([await purgeAt(), await contents(owner, folder, endOfDay(6))]).toEqual([
      iso(startMs + 63 * DAY),
      { a: 'a' },
    ]);

    await pruneAt(63 * DAY - HOUR);
    expect(await contents(owner, folder, endOfDay(6))).toEqual({ a: 'a' });
    await pruneAt(63 * DAY + HOUR);
    expect([await inTrash(owner), (await body(owner.get('/api/me'))).usedBytes]).toEqual([[], 0]);
  });

  it('stays for a named snapshot, and goes once keep does', async () => {
    await snapshot(owner, folder, { name: 'v1' });
    await setKeep(owner, folder, { days: 1 });
    expect((await trash(owner, file)).purgeAt).toMatch(/^9999-/);
    await pruneAt(100 * DAY);
    expect([await inTrash(owner), await preview(null)]).toEqual([
      ['a'],
      { versions: 1, bytes: 1, more: false },
    ]);

    await setKeep(owner, folder, null);

    expect([await api.prune(), await inTrash(owner)]).toMatchObject([{ versions: 1 }, []]);
  });

  it('stays for the folder that it has left', async () => {
    await setKeep(owner, folder, { days: 60 });
    await data(move(owner, file, { folderId: null }));
    await trash(owner, file);
    await pruneAt(50 * DAY);
    expect(await contents(owner, folder, endOfDay(1))).toEqual({ a: 'a' });
    await data(restore(owner, file));
  });
});

it.each([
  [{}, 'keep.days'],
  [{ days: 0 }, 'keep.days'],
  [{ days: 1.5 }, 'keep.days'],
  [{ days: 7, daily: -1 }, 'keep.daily'],
  [{ days: 7, monthly: 1e6 }, 'keep.monthly'],
  [{ days: 7, montly: 12 }, 'no other fields'],
  [7, 'must be null'],
  ['', 'must be null'],
  [[7], 'must be null'],
])('refuses the keep %j', async (keep, why) => {
  expect(await refusal(owner.patch(folder.route, { keep }), 400)).toContain(why);
});

it('takes a dry run from the body too', async () => {
  expect(
    await data(owner.patch(folder.route, { keep: { days: 1 }, name: 'Other', dry_run: true })),
  ).toMatchObject({ versions: 0 });
  expect(await data(owner.get(folder.route))).toMatchObject({ keep: null, name: folder.name });
});

describe('under enforced retention', () => {
  const enforcing = useApi({ settings: { retention: { enforce: true } } });

  it('is refused, and a name warns', async () => {
    const own = await makeFolder(enforcing.admin);
    for (const query of ['', '?dryRun=true'])
      await refusal(
        enforcing.admin.patch(own.route + query, { keep: { days: 7 } }),
        409,
        'RETENTION_ENFORCED',
      );
    expect((await snapshot(enforcing.admin, own, { name: 'v1' })).warning).toContain('expire');
  });
});
