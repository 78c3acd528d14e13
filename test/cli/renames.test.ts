import { renameSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listAllEntries } from '../../lib/client/folders.ts';
import { sha256Hex } from '../../lib/rules/secrets/ids.ts';
import { setUp } from '../client/setUp.ts';
import { openTerminal } from './terminal.ts';
import { makeFolder, writeTree } from './trees.ts';

const { proxy, newUser } = await setUp();
const MOVE = /^PATCH \/api\/files\//;

type Files = Record<string, string>;

/** A folder that holds `before`, and a directory that holds `after`. */
async function between(before: Files, after: Files) {
  const { client, token } = await newUser();
  const terminal = openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: token });
  const { folderId, ids } = await makeFolder(client, 'work', before);
  writeTree(terminal.at('work'), after);
  const entries = async () => (await listAllEntries(client, folderId, {})).items;
  return {
    ...terminal,
    client,
    folderId,
    /** Checks that the folder equals the directory, and gives the path that each file had before, if any. */
    async origins() {
      const items = await entries();
      expect(Object.fromEntries(items.map(({ path, sha256 }) => [path, sha256]))).toEqual(
        Object.fromEntries(Object.entries(after).map(([path, text]) => [path, sha256Hex(text)])),
      );
      const origin = (id: string) => Object.keys(ids).find((path) => ids[path] === id) ?? null;
      return Object.fromEntries(items.map(({ id, path }) => [path, origin(id)]));
    },
  };
}

test('a rename is a move, which sends no bytes and which a dry run foretells', async () => {
  const { strata, json, origins } = await between({ old: 'text' }, { 'sub/new': 'text' });

  expect(await strata(['push', 'work', '--delete', '--dry-run'])).toMatchObject({
    stdout: 'moved     old -> sub/new\n',
    stderr: expect.stringContaining('0 added, 0 updated, 1 moved, 0 unchanged, 0 trashed.'),
  });
  proxy.reset();
  expect(await json(['push', 'work', '--delete'])).toMatchObject({
    changes: [{ action: 'moved', path: 'old', to: 'sub/new' }],
    snapshot: { moved: 1, added: 0, trashed: 0 },
  });

  expect(proxy.seen(/^POST \/api\/files/)).toEqual([]);
  expect(await origins()).toEqual({ 'sub/new': 'old' });
});

test.each<[string, Files, Files, Record<string, string | null>]>([
  [
    'duplicates and empty files, by their names',
    { 'a/one': 'same', 'a/two': 'same', 'a/init': '', lock: '' },
    { 'b/added': 'same', 'b/two': 'same', 'c/one': 'same', 'b/init': '', keep: '' },
    { 'b/added': null, 'b/two': 'a/two', 'c/one': 'a/one', 'b/init': 'a/init', keep: null },
  ],
  [
    'a chain, a swap and a circle',
    { 1: 'one', 2: 'two', 3: 'three', a: 'A', b: 'B', x: 'X', y: 'Y', z: 'Z' },
    { 2: 'one', 3: 'two', 4: 'three', a: 'B', b: 'A', x: 'Z', y: 'X', z: 'Y' },
    { 2: '1', 3: '2', 4: '3', a: 'b', b: 'a', x: 'z', y: 'x', z: 'y' },
  ],
  [
    'files that become directories, and the reverse',
    { f: 'F', 'd/a': 'A', 'd/b': 'B', 'd/gone': 'G', p: 'P', 'q/r': 'R' },
    { 'f/in': 'F', d: 'A', b: 'B', 'p/r': 'R', q: 'P' },
    { 'f/in': 'f', d: 'd/a', b: 'd/b', 'p/r': 'q/r', q: 'p' },
  ],
  [
    'no file that was copied and edited, or saved over',
    { report: 'first', draft: 'next', final: 'last' },
    { report: 'second', backup: 'first', final: 'next' },
    { report: 'report', backup: null, final: 'final' },
  ],
])('follows %s', async (_what, before, after, expected) => {
  const { json, origins } = await between(before, after);
  await json(['push', 'work', '--delete']);
  expect(await origins()).toEqual(expected);
});

test('moves within the directory that it pushes to, and only with --delete', async () => {
  const { json, at, client, folderId } = await between({ 'sub/a': 'A', outside: 'B' }, { b: 'A', c: 'B' });

  expect(await json(['push', 'work', 'work/sub', '--dry-run'])).toMatchObject({ added: 2, moved: 0 });
  expect(await json(['push', 'work', 'work/sub', '--delete'])).toMatchObject({ added: 1, moved: 1 });
  rmSync(at('work/c'));
  await json(['push', 'work', 'work/sub', '--delete']);
  renameSync(at('work/b'), at('work/c'));
  // A trashed file has that path.
  expect(await json(['push', 'work', 'work/sub', '--delete'])).toMatchObject({ moved: 1 });

  expect((await client.listEntries(folderId)).items.map(({ path }) => path)).toEqual(['outside', 'sub/c']);
});

test('uploads where a move is refused, even halfway through a swap', async () => {
  const { json, origins } = await between({ a: 'A', b: 'B' }, { a: 'B', b: 'A' });
  const refusal = { answer: 409, body: '{"success":false,"code":"PATH_TAKEN","error":"Taken."}' };
  proxy.fail(MOVE, undefined, refusal, refusal);

  expect(await json(['push', 'work', '--delete'])).toMatchObject({
    moved: 0,
    added: 1,
    updated: 1,
    trashed: 1,
  });

  expect(Object.keys(await origins())).toEqual(['a', 'b']);
});

test('trashes no file whose move may have happened', async () => {
  const { report, client, origins } = await between({ old: 'text' }, { new: 'text' });
  proxy.fail(MOVE, 'loseAnswer', {
    answer: 409,
    body: '{"success":false,"code":"PATH_TAKEN","error":"Taken."}',
  });

  expect(await report(['push', 'work', '--delete'])).toMatchObject({
    unconfirmed: 1,
    trashed: 0,
    snapshot: { at: null },
  });

  expect(await origins()).toEqual({ new: 'old' });
  expect((await client.listTrash()).items).toEqual([]);
});

test('finishes a swap that was cut short, whatever is excluded', async () => {
  const { json, origins } = await between({ '.moving-0123456789ab': 'A', b: 'B' }, { a: 'B', b: 'A' });
  await json(['push', 'work', '--delete', '--exclude', '.*']);
  expect(await origins()).toEqual({ a: 'b', b: '.moving-0123456789ab' });
});
