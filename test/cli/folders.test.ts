import { describe, expect, test } from 'vitest';
import { setUp } from '../client/setUp.ts';
import { openTerminal, typing } from './terminal.ts';
import { codesOf, makeFolder, storedPaths, writeTree } from './trees.ts';

const { stack, proxy, newUser } = await setUp();

async function withFolder(files: Record<string, string> = {}) {
  const user = await newUser();
  const terminal = openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: user.token });
  const folder = await makeFolder(user.client, 'work', files);
  return { ...user, ...terminal, ...folder, paths: () => storedPaths(user.client, folder.folderId) };
}

describe('rewind', () => {
  async function ruined() {
    const made = await withFolder({ changed: 'old', gone: 'old' });
    const { client, folderId, ids } = made;
    const then = new Date().toISOString();
    for (const path of ['changed', 'new']) await client.upload(new File(['new'], 'x'), { folderId, path });
    await client.trashFile(ids.gone);
    return { ...made, then };
  }

  test('shows the instant and its plan, and changes nothing without a yes', async () => {
    const { strata, json, paths, then } = await ruined();

    const refused = await strata(['rewind', 'work', then], typing('n'));

    expect(refused.stderr).toContain(then);
    expect(refused.stderr).toMatch(
      /trash +new\n.*1 to revert, 1 to restore, 0 to move back, 1 to move to the trash/s,
    );
    expect(await strata(['rewind', 'work', then])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--yes'),
    });
    expect(await json(['rewind', 'work', '2h', 'ago', '--yes', '--dry-run'])).toMatchObject({ trashed: 2 });
    expect(await paths()).toEqual(['changed', 'new']);
  });

  test('prints the command that undoes it, even if its answer was lost', async () => {
    const { strata, paths, then } = await ruined();
    const changed = async () => (await strata(['download', 'work/changed', '-o', '-'])).stdout;
    // The preview comes first.
    proxy.fail(/^POST .*rewind/, undefined, 'loseAnswer');

    const { stderr } = await strata(['rewind', 'work', then], typing('y'));
    expect([await paths(), await changed()]).toEqual([['changed', 'gone'], 'old']);
    await strata([.../To undo: strata (.+)/.exec(stderr)![1].split(' '), '--yes']);

    expect([await paths(), await changed()]).toEqual([['changed', 'new'], 'new']);
  });

  test.each([
    ['with --yes', ['--yes']],
    ['where it would ask', []],
  ])('run again after it was cut short prints the undo of the whole, %s', async (_how, flags) => {
    const { strata, paths, then } = await ruined();
    proxy.fail(/^POST .*rewind/, undefined, 'loseAnswer', { answer: 403 });
    const cut = await strata(['rewind', 'work', then, '--yes']);

    const { stderr } = await strata([.../To finish: strata (.+)/.exec(cut.stderr)![1].split(' '), ...flags]);

    await strata([.../To undo: strata (.+)/.exec(stderr)![1].split(' '), '--yes']);
    expect(await paths()).toEqual(['changed', 'new']);
  });

  test('prints no undo where it has changed nothing', async () => {
    const { strata, json } = await withFolder({ a: 'a' });
    const command = ['rewind', 'work', new Date().toISOString(), '--yes'];

    expect((await strata(command)).stderr).toMatch(/0 trashed\.\n$/);
    expect(await json(command)).toMatchObject({ undoAt: null });
  });

  test('ls shows the folder as it was', async () => {
    const { json, then } = await ruined();
    expect(await json(['ls', 'work', '--at', then])).toMatchObject([
      { path: 'changed', versionNumber: 1 },
      { path: 'gone' },
    ]);
  });
});

describe('the trash', () => {
  test('takes a directory, and gives back a file or all of it', async () => {
    const { json, strata, paths } = await withFolder({ 'sub/a': 'a', 'sub/deep/b': 'b', subway: 'c' });

    expect(await json(['trash', 'work/sub', '--dry-run'])).toMatchObject({ trashed: 2 });
    await json(['trash', 'work/sub', 'work/sub/a']);
    expect(await paths()).toEqual(['subway']);
    expect((await strata(['trash'])).stdout).toContain(' work/sub/deep/b\n');
    await json(['trash', 'work/subway']);
    await json(['restore', 'work/sub/a']);
    expect(await json(['restore', 'work/sub', '--dry-run'])).toMatchObject({ restored: 1 });
    expect(await paths()).toEqual(['sub/a']);
    await json(['restore', 'work/sub']);

    expect(await paths()).toEqual(['sub/a', 'sub/deep/b']);
    expect((await strata(['restore', 'work/sub'])).code).toBe(4);
  });

  test('does not guess between a file and a folder of one name', async () => {
    const { client, json, strata, paths } = await withFolder({ a: 'a' });
    const { fileId } = await client.upload(new File(['x'], 'work'));

    expect((await strata(['trash', 'work'])).code).toBe(2);
    await json(['trash', 'work/', fileId]);
    expect(await strata(['restore', 'work'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(fileId),
    });
    await json(['restore', 'work/']);

    expect(await paths()).toEqual(['a']);
    expect(await json(['trash'])).toMatchObject([{ id: fileId }]);
  });

  test('is emptied only on a yes, and rm takes one file from it', async () => {
    const { json, strata } = await withFolder({ a: 'a', b: 'b' });
    await json(['trash', 'work/a', 'work/b']);

    await json(['rm', 'work/a']);
    expect((await strata(['rm', `${proxy.url}/s/${'a'.repeat(22)}/x`])).code).toBe(4);
    await json(['trash', '--empty', '--yes', '--dry-run']);
    expect((await strata(['trash', '--empty'])).code).toBe(2);
    expect(await json(['trash'])).toMatchObject([{ path: 'b' }]);

    expect(await json(['trash', '--empty', '--yes'])).toMatchObject({ deleted: 1 });
  });

  test('is offered by rm on a terminal, which otherwise deletes for good', async () => {
    const { strata, json, paths } = await withFolder({ t: 't', y: 'y', n: 'n', script: 's' });

    for (const answer of ['t', 'y', 'n']) await strata(['rm', `work/${answer}`], typing(answer));
    await json(['rm', 'work/script']);

    expect(await paths()).toEqual(['n']);
    expect(await json(['trash'])).toMatchObject([{ path: 't' }]);
  });

  test('serves an editor too', async () => {
    const owner = await withFolder({ a: 'a' });
    const editor = await withFolder();
    const shared = `${owner.username}:work`;
    await owner.json(['folders', 'share', 'work', '--with', editor.username, '--role', 'editor']);

    await editor.json(['trash', `${shared}/a`]);
    const [{ id }] = await editor.json(['trash', '--in', shared]);
    await editor.json(['restore', id]);

    expect(await owner.paths()).toEqual(['a']);
    expect((await editor.strata(['rewind', shared, '1h ago', '--yes'])).code).toBe(3);
  });
});

describe('mv', () => {
  test('moves files into, within and out of a folder under the same id', async () => {
    const { client, json, paths } = await withFolder({ 'old/deep/a': 'a' });
    const { fileId } = await client.upload(new File(['x'], 'notes.txt'));

    await json(['mv', 'notes.txt', 'work/old']);
    await json(['mv', 'work/old', 'work/elsewhere', '--dry-run']);
    await json(['mv', 'work/old', 'work/new']);
    expect(await paths()).toEqual(['new/deep/a', 'new/notes.txt']);
    await json(['mv', 'work/new/deep', 'work']);
    await json(['mv', 'work/new/notes.txt', '/']);
    await json(['mv', 'notes.txt', 'plan.txt']);

    expect(await paths()).toEqual(['deep/a']);
    expect(await json(['ls'])).toMatchObject([{ fileId, filename: 'plan.txt' }]);
  });

  test('replaces nothing, and flattens no directory', async () => {
    const { report, paths } = await withFolder({ a: 'a', b: 'b', 'sub/c': 'c' });

    expect(codesOf(await report(['mv', 'work/a', 'work/b']))).toEqual({ 'work/a': 'PATH_TAKEN' });
    expect((await report(['mv', 'work/a', 'work/b', 'work/c'])).exitCode).toBe(2);
    expect((await report(['mv', 'work/sub', '/'])).exitCode).toBe(2);

    expect(await paths()).toEqual(['a', 'b', 'sub/c']);
  });
});

test('folders are made, renamed and, on a yes, deleted', async () => {
  const { json, strata } = await withFolder();

  const { id } = await json(['folders', 'add', 'new']);
  await json(['folders', 'rename', id, 'newer']);
  expect((await strata(['folders', 'rm', 'newer'])).code).toBe(2);
  expect((await strata(['folders', 'rm', 'newer/sub', '--yes'])).code).toBe(2);
  await json(['folders', 'rm', 'newer', '--yes', '--dry-run']);
  await json(['folders', 'rm', 'work', '--yes']);

  const folders = await json(['folders']);
  expect(folders).toMatchObject([{ id, name: 'newer' }]);
});

test('ls lists one level or all, and FOLDER/path names exactly one file', async () => {
  const { json, strata, ids } = await withFolder({
    'a.txt.bak': 'x',
    'sub/cafe\u0301': 'y',
    'sub/deep/c': 'z',
  });

  expect(await json(['ls', 'work/sub'])).toMatchObject([
    { type: 'directory', path: 'sub/deep/' },
    { type: 'file' },
  ]);
  expect(await json(['ls', 'work', '-r'])).toHaveLength(3);
  for (const text of ['nowhere/x', 'work/none', 'http://a', '/'])
    expect(await json(['ls', text])).toEqual([]);
  expect((await strata(['ls', 'work'])).stderr).toContain('strata ls work/');
  expect(await json(['info', 'work/sub/caf\u00e9'])).toMatchObject({ id: ids['sub/cafe\u0301'] });
  for (const path of ['work/a.txt', 'work/sub', 'work/', 'other/a'])
    expect((await strata(['rm', path])).code).toBe(4);
});

describe('upload', () => {
  test('into a folder makes versions', async () => {
    const { json, strata, at, paths } = await withFolder({ 'sub/a.txt': 'one' });
    writeTree(at(), { 'a.txt': 'two', 'b.txt': 'two', 'sub\\a.txt': 'other' });

    const uploaded = await json(['upload', 'a.txt', 'b.txt', '--folder', 'work/sub']);

    expect(uploaded).toMatchObject([{ versionNumber: 2 }, { versionNumber: 1 }]);
    expect((await strata(['upload', 'sub\\a.txt', '--folder', 'work'])).code).toBe(1);
    expect((await strata(['upload', '--name', 'sub\\a.txt', '--folder', 'work'])).code).toBe(5);
    expect(await paths()).toEqual(['sub/a.txt', 'sub/b.txt']);
    expect(await json(['upload', '--to', 'work/sub/a.txt'], { input: 'three' })).toMatchObject({
      versionNumber: 3,
    });
  });

  test('of a name that exists says how to make it a version, and both files are then listed', async () => {
    const { strata, at } = await withFolder();
    writeTree(at(), { 'my notes.txt': 'one' });

    const first = await strata(['upload', 'my notes.txt']);
    const second = await strata(['upload', 'my notes.txt']);

    expect(first.stderr).not.toContain('--to');
    expect(second.stderr).toContain(`strata upload 'my notes.txt' --to ${first.stdout.trim()}`);
    const { stderr, code } = await strata(['info', 'my notes.txt']);
    expect(stderr).toMatch(
      new RegExp(`2 files are named.*\n${second.stdout.trim()} .*\n${first.stdout.trim()} `, 's'),
    );
    expect(code).toBe(2);
  });
});

test('--any-type lets a user push scripts, until it is taken back', async () => {
  const admin = openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: stack.adminToken });
  const { token } = await admin.json(['admin', 'users', 'add', 'coder', '--any-type']);
  const { strata, at } = openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: token });
  writeTree(at('work'), { 'run.bat': 'echo' });

  await admin.json(['admin', 'users', 'set', 'coder', '--quota', '1GB']);
  expect((await strata(['push', 'work'])).code).toBe(0);
  await admin.json(['admin', 'users', 'set', 'coder', '--no-any-type']);
  expect((await strata(['push', 'work', 'other'])).code).toBe(5);
});
