import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, useApi } from '../support/api.ts';
import {
  contents,
  invite,
  makeFolder,
  moment,
  move,
  rewind,
  snapshot,
  store,
  trash,
} from '../support/folders.ts';
import { body, data, inTurn, refusal } from '../support/http.ts';

const api = useApi({ movableClock: true });
let owner;
let folder;

beforeEach(async () => {
  owner = await api.newUser();
  folder = await makeFolder(owner);
});

const list = (query = '') => data(owner.get(`${folder.route}/snapshots${query}`));
const update = ({ id }, changes, user = owner) => user.patch(`${folder.route}/snapshots/${id}`, changes);
const create = (fields) => owner.post(`${folder.route}/snapshots`, fields);

it('counts what changed while it was open, and has all of that at its time', async () => {
  const moved = await store(owner, folder, 'a');
  const trashed = await store(owner, folder, 'b');
  await store(owner, folder, 'c');
  const open = await snapshot(owner, folder, { begin: true, machine: 'laptop' });
  await data(move(owner, moved, { path: 'x' }));
  await trash(owner, trashed);
  await store(owner, folder, 'c', 'changed');
  await Promise.all([store(owner, folder, 'd'), store(owner, folder, 'e')]);

  const finished = await data(update(open, { finish: true }));
  await store(owner, folder, 'later');

  expect(open).toMatchObject({ at: null, by: owner.username, machine: 'laptop', interrupted: false });
  expect(finished).toMatchObject({ id: open.id, added: 2, changed: 1, moved: 1, trashed: 1 });
  expect(await contents(owner, folder, finished.at)).toEqual({ c: 'changed', d: 'd', e: 'e', x: 'a' });
  expect(await contents(owner, folder, finished.startedAt)).toEqual({ a: 'a', b: 'b', c: 'c' });
  expect([
    await data(update(open, { finish: true })),
    (await data(owner.get(folder.route))).lastSnapshot,
  ]).toEqual([finished, finished]);
});

it('stores no nameless one without a change, and confirms the last instead', async () => {
  await store(owner, folder, 'a');
  const first = await snapshot(owner, folder);
  const later = moment(api);
  const open = await snapshot(owner, folder, { begin: true });

  const answers = [
    await data(update(open, { finish: true })),
    await data(update(open, { finish: true })),
    await snapshot(owner, folder, {}, 200),
  ];

  expect(first.added).toBe(1);
  for (const answer of answers) {
    expect(answer).toMatchObject({ id: first.id, at: first.at });
    expect(answer.confirmedAt > later).toBe(true);
  }
  const named = await snapshot(owner, folder, { name: 'v1' });
  expect(await list()).toEqual([named, answers[2]]);
});

it('tells of the last push, though it changed nothing and a rewind came after', async () => {
  const at = moment(api);
  await store(owner, folder, 'a');
  await snapshot(owner, folder);
  const { confirmedAt } = await data(
    update(await snapshot(owner, folder, { begin: true, machine: 'cron' }), { finish: true }),
  );
  await rewind(owner, folder, at);

  expect(await data(owner.get(folder.route))).toMatchObject({
    lastPush: { at: confirmedAt, by: owner.username, machine: 'cron' },
    lastSnapshot: { rewoundTo: at },
  });
});

it('is interrupted after a day, cannot finish then, and gives up its name', async () => {
  const open = await snapshot(owner, folder, { begin: true, name: 'v1' });
  api.stack.advanceClock(DAY);

  await refusal(update(open, { finish: true }), 409, 'SNAPSHOT_INTERRUPTED');

  expect(await list()).toMatchObject([{ at: null, interrupted: true }]);
  const { id } = await snapshot(owner, folder, { name: 'v1' });
  expect(await list('?find=v1')).toMatchObject([{ id }]);
});

it("is dated by the server's clock alone", async () => {
  const before = moment(api);
  const { at, startedAt } = await snapshot(owner, folder, {
    at: '2001-01-01T00:00:00Z',
    startedAt: '2001-01-01T00:00:00Z',
  });
  expect([at > before, startedAt > before]).toEqual([true, true]);
});

it('is found by name, id and time', async () => {
  const [first, second, third] = await inTurn(3, (n) => snapshot(owner, folder, { name: `Café ${n}` }));
  expect([
    await list(`?find=${'Café 2'.normalize('NFD')}`),
    await list(`?find=${first.id}`),
    await list('?find=none'),
  ]).toEqual([[second], [first], []]);
  expect(await list(`?before=${third.startedAt}`)).toEqual([second, first]);
  await refusal(owner.get(`${folder.route}/snapshots?cursor=abc`), 400, 'INVALID_CURSOR');
  for (const id of ['0'.repeat(16), 'x']) await refusal(update({ id }, { finish: true }), 404);
});

describe('a name', () => {
  it('is given by an editor, and changed or taken away only by the owner', async () => {
    const editor = await api.newUser();
    await invite(owner, folder, editor, 'EDITOR');
    const made = await snapshot(editor, folder);
    await data(update(made, { name: 'v1' }, editor));

    for (const name of ['v2', null]) await refusal(update(made, { name }, editor), 403);
    await refusal(create({ name: 'v1' }), 409, 'NAME_TAKEN');
    expect(await data(update(made, { name: null }))).toMatchObject({ name: null });
    await snapshot(editor, folder, { name: 'v1' });
  });

  it('can go to an earlier time, which is not the last push', async () => {
    await store(owner, folder, 'a');
    const pastTime = moment(api);
    expect(await snapshot(owner, folder, { name: 'then', pastTime })).toMatchObject({
      at: pastTime,
      startedAt: pastTime,
    });
    expect((await data(owner.get(folder.route))).lastSnapshot).toBeNull();
    for (const fields of [
      { pastTime },
      { name: 'x', pastTime: api.in(DAY) },
      { name: 'x', pastTime: '2001-01-01' },
    ])
      await refusal(create(fields), 400);
  });

  it.each([
    ['', 'empty'],
    ['  ', 'empty'],
    ['a\nb', 'control'],
    ['x'.repeat(101), '100'],
    [7, 'text'],
  ])('cannot be %j', async (name, why) => {
    expect(await refusal(create({ name }), 400)).toMatch(new RegExp(`^name .*${why}`));
  });

  it('is one of at most 100', async () => {
    await inTurn(100, (n) => snapshot(owner, folder, { name: `v${n}` }));
    await refusal(create({ name: 'one more' }), 409, 'LIMIT_REACHED');
    expect((await body(owner.get(`${folder.route}/snapshots`))).data).toHaveLength(100);
  });
});
