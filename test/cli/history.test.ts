import { existsSync, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DAY_MS } from '../../lib/contract/limits.ts';
import { range } from '../api/support/http.ts';
import { setUp } from '../client/setUp.ts';
import { startStack } from '../support/stack.ts';
import { openTerminal, typing } from './terminal.ts';
import { makeFolder, readTree, storedPaths, writeTree } from './trees.ts';

const { stack, proxy, newUser } = await setUp();

async function withFolder(files: Record<string, string> = {}) {
  const user = await newUser();
  const { client } = user;
  const folder = await makeFolder(client, 'work', files);
  const { folderId } = folder;
  return {
    ...user,
    ...openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: user.token }),
    ...folder,
    put: (path: string, text: string) => client.upload(new File([text], 'x'), { folderId, path }),
    snapshot: (name?: string) => client.createSnapshot(folderId, { name }),
    paths: () => storedPaths(client, folderId),
  };
}

describe('a push', () => {
  test('is a named snapshot, though it skipped a refused type, and one that changes nothing confirms it', async () => {
    const { report, strata, at, username, paths } = await withFolder();
    writeTree(at('work'), { a: 'one', 'run.bat': 'echo' });

    const { snapshot } = await report(['push', 'work', '--name', '14:00']);
    expect(snapshot).toMatchObject({
      name: '14:00',
      by: username,
      machine: hostname(),
      added: 1,
      at: expect.any(String),
    });
    expect((await strata(['push', 'work'])).stderr).toContain('Nothing has changed since snapshot "14:00"');

    writeTree(at('work'), { b: 'two' });
    expect(await report(['push', 'work', '--name', '14:00'])).toMatchObject({
      code: 'NAME_TAKEN',
      exitCode: 5,
    });
    expect((await strata(['push', 'work', '--name', ' '])).code).toBe(2);
    expect(await paths()).toEqual(['a']);
    expect(await report(['diff', 'work', '14:00'])).toMatchObject({ from: snapshot.at });
  });

  test('that fails holds no name, and is no state to go back to until another finishes', async () => {
    const { report, strata, json, at, put } = await withFolder({ a: 'one' });
    writeTree(at('work'), { a: 'two', b: 'two' });
    proxy.fail(/^POST .*batch/, undefined, { answer: 418 });
    const now = () => new Date().toISOString();

    const failed = await report(['push', 'work', '--name', 'v2', '-j', '1']);
    const broken = now();
    expect(failed).toMatchObject({ updated: 1, failed: 1, snapshot: { at: null, name: null } });
    const pulled = await strata(['pull', 'work', 'copy', '--at', broken]);
    expect(pulled.stderr).toMatch(/within a push .* has not finished\. Taking the last whole state/);
    expect([readTree(at('copy')), pulled.code]).toEqual([{ a: 'one' }, 0]);
    expect(await json(['ls', 'work', '--at', broken, '--exact'])).toMatchObject([{ versionNumber: 2 }]);

    await json(['push', 'work', '--name', 'v2']);
    await put('c', 'later');
    expect(await json(['ls', 'work', '--at', now()])).toHaveLength(3);
  });

  test('says where a name cannot keep its versions', async () => {
    const enforcing = await startStack({ settings: { retention: { enforce: true } } });
    onTestFinished(() => enforcing.stop());
    const { strata, at } = openTerminal({ STRATA_URL: enforcing.url, STRATA_TOKEN: enforcing.adminToken });
    writeTree(at('work'), { a: 'one' });

    expect((await strata(['push', 'work', '--name', 'v1'])).stderr).toMatch(/Snapshot "v1"\.\n.*expire/);
    expect((await strata(['folders', 'keep', 'work', '--yes'])).code).toBe(5);
  });

  test('works on a server of an earlier release, which has no snapshots', async () => {
    const { json, at } = await withFolder();
    writeTree(at('work'), { a: 'one' });
    proxy.failAlways(/^GET \/api\/folders(\?|$)/, {
      alter: (body) => String(body).replace('"lastSnapshot":null,', ''),
    });
    proxy.failAlways(/snapshots/, { answer: 404 });

    expect(await json(['push', 'work'])).toMatchObject({ added: 1, snapshot: null });
  });

  test('whose name is taken meanwhile is finished without it, and says so', async () => {
    const { report, at, snapshot } = await withFolder();
    writeTree(at('work'), { a: 'one' });
    proxy.fail(/^POST .*batch/, async () => void (await snapshot('v1')));

    expect(await report(['push', 'work', '--name', 'v1'])).toMatchObject({
      error: expect.stringContaining('stored, but has no name'),
      snapshot: { name: null, at: expect.any(String) },
      exitCode: 5,
    });
  });
});

test('a rewind out of a broken push moves files back, is logged, and is undone exactly', async () => {
  const { client, folderId, ids, json, strata, put, paths } = await withFolder({ a: 'one' });
  await client.createSnapshot(folderId, { begin: true, machine: 'laptop' });
  await client.updateFile(ids.a, { path: 'b' });

  const { undoAt, moved } = await json(['rewind', 'work', (await put('c', 'new')).createdAt, '--yes']);
  expect([moved, await paths()]).toEqual([1, ['a']]);
  expect(proxy.seen(/rewind/)).toHaveLength(2);
  expect((await strata(['log', 'work', '--snapshots'])).stdout).toMatch(
    new RegExp(
      `rewind .* from ${hostname()}: 1 moved, 1 trashed; a rewind to ${undoAt} undoes it\n.*from laptop: began, and has not finished\n$`,
    ),
  );
  expect((await strata(['folders'])).stdout).toMatch(/ 1 +3 B +0 B +3 B +- +work\n/);

  await json(['rewind', 'work', undoAt, '--yes']);
  expect(await paths()).toEqual(['b', 'c']);
});

test('log lists snapshots with their changes, and those between them', async () => {
  const { client, ids, json, strata, at, username } = await withFolder({ 'sub/a': 'one', subway: 'x' });
  writeTree(at('work'), Object.fromEntries(range(12).map((index) => [`f${index}`, 'text'])));
  const { snapshot } = await json(['push', 'work', '--name', 'many\u202e']);
  await client.updateFile(ids['sub/a'], { path: 'b' });
  await client.deleteFile(ids.subway);

  const lines = (await strata(['log', 'work'])).stdout.trimEnd().split('\n');
  const shown = lines.map((line) =>
    line
      .slice(19)
      .replace(username, 'me')
      .replace(/f\d+ \(/, 'f (')
      .replace(/ +/g, ' '),
  );
  expect(shown).toEqual([
    ' me deleted (a file that is deleted for good)',
    ' me moved sub/a -> b',
    ` me push ${snapshot.id} "many\\u202e" from ${hostname()}: 12 added`,
    ...range(10).map(() => ' me added f (v1, 4 B)'),
    ' … and more, which --all lists',
    ' me added (a file that is deleted for good)',
    ' me added sub/a (v1, 3 B)',
  ]);
  const all = await json(['log', 'work']);
  expect(all).toHaveLength(17);
  expect(all.filter(({ snapshotId }: { snapshotId?: string }) => snapshotId === snapshot.id)).toHaveLength(
    12,
  );
  expect(await json(['log', 'work/sub'])).toMatchObject([
    { action: 'moved' },
    { type: 'snapshot' },
    { action: 'added' },
  ]);
  expect(await json(['log', 'work', '-n', '2'])).toHaveLength(2);
  expect((await strata(['folders'])).stdout).toMatch(/ 13 +51 B .* ago +work\n/);
});

test('diff and download --at follow a file through its moves', async () => {
  const { client, ids, json, strata, put, snapshot, at } = await withFolder({
    'sub/a': 'A',
    b: 'B',
    c: 'C',
    same: 'S',
  });
  const first = await snapshot('first');
  await client.updateFile(ids['sub/a'], { path: 'z' });
  await put('z', 'AA');
  await put('sub/a', 'other');
  await client.trashFile(ids.c);
  await snapshot('second');
  await put('b', 'BB');

  expect((await strata(['diff', 'work', first.id, 'second'])).stdout).toBe(
    'removed   c\nadded     sub/a\nmoved     sub/a -> z\nchanged   z\n',
  );
  expect(await json(['diff', 'work', 'second'])).toMatchObject({
    to: null,
    changes: [{ action: 'changed', path: 'b', id: ids.b, fromVersion: 1, toVersion: 2 }],
  });
  expect(await json(['diff', 'work', '2h', 'ago'])).toMatchObject({ added: 4, removed: 0 });
  expect(await strata(['diff', 'work', 'frist'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--snapshots'),
  });

  await json(['download', 'work/sub/a', '--at', 'first']);
  expect(readFileSync(at('a'), 'utf8')).toBe('A');
  expect((await strata(['download', ids['sub/a'], '--at', 'first', '-o', '-'])).stdout).toBe('A');
  expect((await strata(['download', ids.c, '--at', 'first', '-o', '-'])).stdout).toBe('C');
  expect((await strata(['download', 'work/z', '--at', 'first'])).code).toBe(4);
});

describe('a gap', () => {
  async function withGaps() {
    const made = await withFolder({ erased: 'E', lost: 'L', kept: 'K' });
    const { client, ids, put, snapshot } = made;
    await snapshot('then');
    await put('lost', 'later');
    await put('new', 'N');
    await client.deleteVersion(ids.lost, (await client.listVersions(ids.lost)).items[0].versionId);
    await client.deleteFile(ids.erased);
    return made;
  }

  test('is named by whatever reads the past, with exit code 4', async () => {
    const { strata, at } = await withGaps();

    for (const args of [
      ['ls', 'work', '--at', 'then'],
      ['pull', 'work', 'copy', '--at', 'then'],
      ['diff', 'work', 'then'],
    ]) {
      const { code, stderr } = await strata(args);
      expect([code, stderr]).toEqual([
        4,
        expect.stringMatching(/lost: Its version from then.*1 file from then has been deleted/s),
      ]);
    }

    expect(readTree(at('copy'))).toEqual({ kept: 'K' });
    expect((await strata(['ls', 'work/kept', '--at', 'then'])).code).toBe(0);
    expect(await strata(['download', 'work/erased', '--at', 'then'])).toMatchObject({
      code: 4,
      stderr: expect.stringContaining('deleted for good'),
    });
    expect(existsSync(at('erased'))).toBe(false);
  });

  test('stops a rewind from trashing on --yes alone', async () => {
    const { strata, report, paths } = await withGaps();
    const rewind = ['rewind', 'work', 'then', '--yes'];

    expect(await strata(rewind)).toMatchObject({ code: 2, stderr: expect.stringContaining('--allow-gaps') });
    expect((await strata(rewind, typing('n'))).stderr).toMatch(
      /deleted for good.*lost +lost\ntrash +new.*cannot be made whole/s,
    );
    expect(await paths()).toEqual(['kept', 'lost', 'new']);

    expect(await report([...rewind, '--allow-gaps'])).toMatchObject({
      trashed: 1,
      unrecoverable: 1,
      erased: 1,
      exitCode: 4,
    });
    expect(await paths()).toEqual(['kept', 'lost']);
  });
});

describe('the trash', () => {
  test('holds two files of one path, guesses between neither, and gives them other paths', async () => {
    const { client, ids, json, report, strata, paths } = await withFolder({ 'd/a': 'first', b: 'second' });
    await client.trashFile(ids['d/a']);
    await json(['mv', 'work/b', 'work/d/a']);
    await client.trashFile(ids.b);

    for (const command of ['restore', 'rm', 'versions'])
      expect(await strata([command, 'work/d/a'])).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(ids.b),
      });
    expect(await report(['restore', 'work/d'])).toMatchObject({
      changes: [{ id: ids.b }],
      problems: [{ code: 'PATH_TAKEN', error: expect.stringContaining(`restore ${ids['d/a']} --to`) }],
    });
    expect(await json(['versions', ids['d/a']])).toMatchObject([{ size: 5 }]);
    await json(['restore', 'work/d', '--to', 'work/old']);

    expect(await paths()).toEqual(['d/a', 'old/a']);
  });

  test('shows who trashed a file and what keeps it, and is emptied for one folder', async () => {
    const { client, folderId, ids, json, strata, put, snapshot, username } = await withFolder({ a: 'one' });
    const loose = await client.upload(new File(['x'], 'loose'));
    await put('a', 'four');
    await client.updateFolder(folderId, { keep: { days: 1 } });
    await snapshot('held');
    for (const id of [ids.a, loose.fileId]) await client.trashFile(id);

    expect((await strata(['trash'])).stdout).toMatch(
      new RegExp(` 7 B .* ${username} +kept by snapshot +work/a\n`),
    );
    expect(await json(['versions', 'work/a'])).toHaveLength(2);
    expect(await json(['versions', 'loose'])).toHaveLength(1);
    expect((await strata(['trash', '--empty', '--in', 'work/a', '--yes'])).code).toBe(2);
    expect(await strata(['trash', '--empty', '--in', 'work', '--yes'])).toMatchObject({
      stdout: 'Deleted 1 item for good.\n',
      stderr: expect.stringContaining('A named snapshot needs 1'),
    });

    expect(await json(['trash'])).toMatchObject([{ id: loose.fileId }]);
  });
});

// Last, as it leaves the server's clock ahead of the command's.
test('folders keep shows what would go and asks, and a thinned time gives the last kept one', async () => {
  const { client, folderId, json, report, strata, put, snapshot } = await withFolder({ a: 'one' });
  const early = await snapshot();
  await put('a', 'two');
  await snapshot('kept');
  await put('a', 'three');
  const thinned = await snapshot();
  await put('a', 'four');
  stack.advanceClock(3 * DAY_MS);

  expect(await json(['folders', 'keep', 'work', '--dry-run'])).toMatchObject({
    keep: { days: 7, daily: 30, weekly: 12, monthly: 12 },
    versions: 0,
  });
  expect((await strata(['folders', 'keep', 'work', '--daily', '3'])).stderr).toContain('--days');
  expect(await strata(['folders', 'keep', 'work', '--days', '1'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('2 versions (8 B) would be deleted for good'),
  });
  expect(await client.getFolder(folderId)).toMatchObject({ keep: null });
  await json(['folders', 'keep', 'work', '--days', '1', '--yes']);
  await openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: stack.adminToken }).json(['admin', 'prune']);

  expect(await strata(['download', 'work/a', '--at', thinned.at!, '-o', '-'])).toMatchObject({
    stdout: 'two',
    stderr: expect.stringContaining('has been thinned out'),
  });
  expect(await report(['ls', 'work', '--at', early.at!])).toMatchObject({
    code: 'UNRECOVERABLE',
    exitCode: 4,
  });
  expect((await strata(['ls', 'work', '--at', thinned.at!, '--exact'])).code).toBe(4);
  expect(await json(['folders', 'keep', 'work', '--all'])).toMatchObject({ keep: null });
});
