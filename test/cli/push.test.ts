import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../api/support/http.ts';
import { RATE_LIMITED, THROTTLED } from '../client/faultyProxy.ts';
import { setUp, SIZES } from '../client/setUp.ts';
import { CONFLICT } from '../faults/support/faults.ts';
import { noise } from '../fixtures/bytes.ts';
import { startStack } from '../support/stack.ts';
import { openTerminal } from './terminal.ts';
import { codesOf, filesUnder, makeFolder, readTree, storedPaths, writeTree } from './trees.ts';

const { proxy, newUser } = await setUp();
const UPLOAD = /^POST \/api\/files\/batch/;

async function signedIn() {
  const user = await newUser();
  return { ...user, ...openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: user.token }) };
}

test('sends only what changed, even where its size and time did not, and keeps the times', async () => {
  const { json, at } = await signedIn();
  const time = new Date('2020-02-03T04:05:06.000Z');
  writeTree(at('work'), { 'a.txt': 'one', 'Résumé 履歴書/15% #2.txt': '', 'big.bin': noise(SIZES.chunked) });
  utimesSync(at('work/a.txt'), time, time);
  expect(await json(['push', 'work'])).toMatchObject({ added: 3 });
  writeFileSync(at('work/a.txt'), 'two');
  utimesSync(at('work/a.txt'), time, time);
  proxy.reset();

  expect(await json(['push', 'work/'])).toMatchObject({ added: 0, updated: 1, unchanged: 2 });

  expect(proxy.seen(/^POST (?!.*snapshots)/)).toHaveLength(1);
  await json(['pull', 'work', 'copy']);
  execFileSync('diff', ['-r', at('work'), at('copy')]);
  expect(filesUnder(at('work'))).toHaveLength(3);
  expect(statSync(at('copy/a.txt')).mtime).toEqual(time);
});

test('a dry run says what it would do, and only reads', async () => {
  const { client, json, strata, at } = await signedIn();
  await makeFolder(client, 'work', { changed: 'one', gone: 'one' });
  writeTree(at('work'), { changed: 'two', new: 'two' });
  proxy.reset();

  const { stdout } = await strata(['push', 'work', '--delete', '--dry-run', '-j', '1']);

  expect(stdout).toBe('updated   changed\nadded     new\ntrashed   gone\n');
  expect(await json(['push', 'work', 'other', '--dry-run'])).toMatchObject({ added: 2, folderId: null });
  expect(proxy.seen(/^(?!GET)/)).toEqual([]);
});

test('names what it cannot store, and stores the rest', async () => {
  const { client, report, at } = await signedIn();
  const names = ['ok.txt', 'run.bat', 'back\\slash', 'line\nbreak', 'caf\u00e9', 'cafe\u0301'];
  writeTree(at('work'), Object.fromEntries(names.map((name) => [name, name])));
  writeFileSync(Buffer.concat([Buffer.from(at('work/latin')), Buffer.of(0xe9)]), 'x');
  symlinkSync('ok.txt', at('work/link'));
  execFileSync('mkfifo', [at('work/pipe')]);
  mkdirSync(at('work/empty'));

  const pushed = await report(['push', 'work']);

  expect(pushed).toMatchObject({
    success: false,
    added: 1,
    failed: 8,
    emptyDirectories: ['empty'],
    exitCode: 5,
  });
  expect(codesOf(pushed)).toEqual({
    'run.bat': 'TYPE_DENIED',
    'back\\slash': 'UNFIT_NAME',
    'line\nbreak': 'INVALID_PATH',
    'caf\u00e9': 'UNFIT_NAME',
    'cafe\u0301': 'UNFIT_NAME',
    'latin\ufffd': 'UNFIT_NAME',
    link: 'SYMBOLIC_LINK',
    pipe: 'SPECIAL_FILE',
  });
  expect(await storedPaths(client, pushed.folderId)).toEqual(['ok.txt']);
});

test('stores no mix of a file that changes between its hashing and its sending', async () => {
  const { client, report, at } = await signedIn();
  writeTree(at('work'), { 'busy.db': noise(SIZES.presigned), 'calm.txt': 'calm' });
  proxy.fail(/^GET \/api\/me/, () => void writeFileSync(at('work/busy.db'), 'other', { flag: 'r+' }));

  const pushed = await report(['push', 'work']);

  expect([codesOf(pushed), pushed.exitCode]).toEqual([{ 'busy.db': 'FILE_CHANGED' }, 1]);
  expect(await client.getFolder(pushed.folderId)).toMatchObject({ lastSnapshot: { added: 1 } });
  expect(await storedPaths(client, pushed.folderId)).toEqual(['calm.txt']);
});

test('--delete trashes what is gone, but nothing excluded, skipped or unread', async () => {
  const { client, report, at } = await signedIn();
  const kept = ['a.log', 'build/out', 'linked/a', 'sub/secret', 'unread/a'];
  const stored = Object.fromEntries([...kept, 'gone', 'sub/gone'].map((name) => [name, name]));
  const { folderId } = await makeFolder(client, 'work', stored);
  writeTree(at('work'), {
    '.strataignore': 'build/',
    'sub/.strataignore': 'secret',
    'b.log': '',
    new: '',
    'unread/b': '',
  });
  symlinkSync('sub', at('work/linked'));
  // Permissions would not stop root, who may be running this.
  symlinkSync('nowhere', at('work/unread/.strataignore'));

  expect(await report(['push', 'work', '--exclude', '*.log'])).toMatchObject({ trashed: 0, onlyInFolder: 2 });
  const pushed = await report(['push', 'work', '--delete', '--exclude', '*.log']);

  expect(codesOf(pushed)).toEqual({ linked: 'SYMBOLIC_LINK', unread: 'FAILED' });
  expect(await storedPaths(client, folderId)).toEqual(
    [...kept, 'new', '.strataignore', 'sub/.strataignore'].sort(),
  );
  expect((await client.listTrash()).items.map(({ path }) => path).sort()).toEqual(['gone', 'sub/gone']);
});

test('reads a .strataignore as Windows saves it, and sends nothing under one that it cannot read', async () => {
  const { client, report, at } = await signedIn();
  const rules = {
    bom: Buffer.from('\ufeffclé\r\n'),
    wide: Buffer.from('\ufeffclé\r\n', 'utf16le'),
    legacy: Buffer.from('clé\r\n', 'latin1'),
  };
  for (const [name, bytes] of Object.entries(rules))
    writeTree(at(`work/${name}`), { '.strataignore': bytes, clé: 'secret' });

  const pushed = await report(['push', 'work']);

  expect(codesOf(pushed)).toEqual({ legacy: 'FAILED' });
  expect(await storedPaths(client, pushed.folderId)).toEqual(['bom/.strataignore', 'wide/.strataignore']);
});

test('--delete refuses a directory that is missing or holds no files', async () => {
  const { client, strata, at } = await signedIn();
  const { folderId } = await makeFolder(client, 'work', { 'a.txt': 'a' });
  mkdirSync(at('mount/lost+found'), { recursive: true });
  writeTree(at('rules'), { '.strataignore': '*.log' });

  for (const root of ['missing', 'mount', 'mount/lost+found', 'rules']) {
    expect((await strata(['push', root, 'work', '--delete'])).code).toBe(1);
  }
  expect((await strata(['push', '', 'work', '--delete'])).code).toBe(2);

  expect(await storedPaths(client, folderId)).toEqual(['a.txt']);
});

test('with --delete, a file and a directory can take each other’s place, within the part pushed to', async () => {
  const { client, json, at } = await signedIn();
  await makeFolder(client, 'work', { 'part/x': 'file', 'part/y/z': 'below', partner: 'beside' });
  writeTree(at('local'), { 'x/z': 'below', y: 'file' });

  await json(['push', 'local', 'work/part', '--delete']);

  await json(['pull', 'work', 'copy']);
  expect(readTree(at('copy'))).toEqual({ 'part/x/z': 'below', 'part/y': 'file', partner: 'beside' });
});

test('rides out throttling, BUSY and lost answers', async () => {
  const { client, json, at } = await signedIn();
  await makeFolder(client, 'work', { gone: 'gone' });
  writeTree(at('work'), { a: 'a', b: 'b', c: 'c' });
  const busy = { answer: 503, body: '{"success":false,"code":"BUSY","error":"Try again."}' };
  proxy.fail(UPLOAD, THROTTLED, RATE_LIMITED, busy, 'loseAnswer', busy);
  proxy.fail(/^POST .*trash/, 'loseAnswer');

  expect(await json(['push', 'work', '--delete'])).toMatchObject({ added: 3, trashed: 1, failed: 0 });
});

test("loses nothing with a new account's ten functions, when a third of the transactions conflict", async () => {
  const stack = await startStack({ concurrency: 10 });
  onTestFinished(() => stack.stop());
  let transactions = 0;
  stack.intercept((call) =>
    CONFLICT.befalls(call) && transactions++ % 3 === 0 ? CONFLICT.verdict(call) : undefined,
  );
  const { json, at } = openTerminal({ STRATA_URL: stack.url, STRATA_TOKEN: stack.adminToken });
  const small = range(500).map((number) => [`${number % 7}/${number}.txt`, `text ${number % 450}`]);
  const larger = range(12).map((number) => [`large/${number}.txt`, `${number} `.repeat(150_000)]);
  writeTree(at('work'), Object.fromEntries([...small, ...larger]));

  expect(await json(['push', 'work'])).toMatchObject({ added: 512, failed: 0 });

  await json(['pull', 'work', 'copy']);
  execFileSync('diff', ['-r', at('work'), at('copy')]);
  expect(await json(['admin', 'check'])).toMatchObject({ problems: [] });
  expect(transactions).toBeGreaterThan(12);
  expect(transactions).toBeLessThan(200);
}, 180_000);

test('upload sends small files together, and reports them in order', async () => {
  const { client, strata, at } = await signedIn();
  const { folderId } = await makeFolder(client, 'work');
  const files = { a: 'first', 'run.bat': '', b: 'b', 'sub/a': 'second', big: noise(300_000), c: 'c' };
  writeTree(at('.'), files);
  proxy.reset();

  const { stdout, code } = await strata(['upload', ...Object.keys(files), '--folder', 'work', '--json']);

  const told = JSON.parse(stdout).map(
    (result) => result.code ?? `${result.filename} ${result.versionNumber}`,
  );
  expect([told, code]).toEqual([['a 1', 'TYPE_DENIED', 'b 1', 'a 2', 'big 1', 'c 1'], 5]);
  expect(proxy.seen(/^POST/).map(({ line }) => line.split('/').at(-1))).toEqual([
    'batch',
    'upload',
    'upload',
    'upload',
  ]);
  expect(await storedPaths(client, folderId)).toEqual(['a', 'b', 'big', 'c']);
});

test('Ctrl-C reports what was done, and has trashed nothing whose new name was not stored', async () => {
  const { client, start, json, at } = await signedIn();
  const { folderId } = await makeFolder(client, 'work', { old: 'renamed' });
  writeTree(at('work'), { a: 'a', new: 'renamed and edited' });
  proxy.fail(UPLOAD, undefined, () => (child.kill('SIGINT'), 'hang'));

  const { child, done } = start(['push', 'work', '--delete', '--jobs', '1', '--json']);

  const { stdout, code } = await done;
  expect([JSON.parse(stdout), code]).toMatchObject([
    { code: 'INTERRUPTED', added: 1, failed: 0, snapshot: { at: null } },
    130,
  ]);
  expect(await storedPaths(client, folderId)).toEqual(['a', 'old']);
  expect(await json(['push', 'work', '--delete'])).toMatchObject({ added: 1, unchanged: 1, trashed: 1 });
});

test.each([
  ['push', 'work', '--jobs', '1'],
  ['upload', 'work/a', 'work/b', 'work/c', '--folder', 'work'],
])('%s carries on when the reader of its output has gone', async (...args) => {
  const { client, start, at } = await signedIn();
  const { folderId } = await makeFolder(client, 'work');
  writeTree(at('work'), { a: 'a', b: 'b', c: 'c' });

  const { child, done } = start(args);
  done.catch(() => undefined);
  child.stdout.destroy();

  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(await storedPaths(client, folderId)).toEqual(['a', 'b', 'c']);
});

test('sends nothing to someone else’s folder that merely has the name', async () => {
  const other = await newUser();
  const { username, strata, json, at } = await signedIn();
  const { folderId } = await makeFolder(other.client, 'work');
  await other.client.setFolderCollaborator(folderId, username, 'EDITOR');
  writeTree(at('work'), { 'diary.txt': 'mine' });

  expect(await strata(['push', 'work'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`${other.username}:work`),
  });
  expect((await strata(['upload', 'work/diary.txt', '--folder', 'work/sub'])).code).toBe(2);
  expect(await storedPaths(other.client, folderId)).toEqual([]);
  expect((await strata(['push', 'work', `${other.username}:wrok`])).code).toBe(4);
  expect(await json(['push', 'work', `${other.username}:work`])).toMatchObject({ folderId, added: 1 });
});
