import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { lastWholeTime } from '../../lib/client/wholeTime.ts';
import { DAY_MS } from '../../lib/contract/limits.ts';
import { setUp } from './setUp.ts';

const { stack, newUser } = await setUp();

async function withFolder() {
  const { client } = await newUser();
  const folder = await client.createFolder({ name: 'work' });
  return {
    /** Gives a time just after the change. */
    async change() {
      const { createdAt } = await client.upload(new File([crypto.randomUUID()], 'a'), {
        folderId: folder.id,
        path: 'a',
      });
      await setTimeout(5);
      return new Date(Date.parse(createdAt) + 1).toISOString();
    },
    begin: () => client.createSnapshot(folder.id, { begin: true }),
    finish: ({ id }: { id: string }) => client.updateSnapshot(folder.id, id, { finish: true }),
    whole: async (time: string | null) => (await lastWholeTime(client, folder, time!)).at,
  };
}

test('a time within overlapping pushes goes back before them all, and any other stays', async () => {
  const { change, begin, finish, whole } = await withFolder();
  const before = await change();
  const first = await begin();
  await change();
  const second = await begin();
  const { at } = await finish(first);
  const within = await change();
  await finish(second);
  const after = await change();

  expect(await Promise.all([before, within, at, after].map(whole))).toEqual([
    before,
    first.startedAt,
    at,
    after,
  ]);
});

test('a push that did nothing and broke is mended by one that finds nothing changed', async () => {
  const { change, begin, finish, whole } = await withFolder();
  await change();
  await finish(await begin());
  await begin();
  await finish(await begin());

  const after = await change();

  expect(await whole(after)).toBe(after);
});

test('interrupted pushes last until one finishes', async () => {
  const { change, begin, finish, whole } = await withFolder();
  const first = await begin();
  await change();
  stack.advanceClock(2 * DAY_MS);
  await begin();
  stack.advanceClock(2 * DAY_MS);
  const broken = await change();
  await finish(await begin());
  const after = await change();

  expect(await Promise.all([broken, after].map(whole))).toEqual([first.startedAt, after]);
});
