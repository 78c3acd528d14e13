import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { createClient } from '../../lib/client/node.ts';
import { MINUTE_MS } from '../../lib/contract/limits.ts';
import { startStack } from '../support/stack.ts';
import { openTerminal } from './terminal.ts';
import { filesUnder, storedPaths, writeTree } from './trees.ts';

const PACKAGES = ['eslint', '@smithy/core', 'ajv'];
const KILL_AFTER_FILES = 300;

const stack = await startStack({ proxy: false });
afterAll(() => stack.stop());

/** A folder holds files, so a directory that has none would not come back. */
function removeEmptyDirectories(directory: string) {
  for (const child of readdirSync(directory, { withFileTypes: true })) {
    if (child.isDirectory()) removeEmptyDirectories(path.join(directory, child.name));
  }
  if (readdirSync(directory).length === 0) rmdirSync(directory);
}

test(
  'a real tree comes back as it stood at each of three pushes',
  { timeout: 15 * MINUTE_MS },
  async ({ annotate }) => {
    const admin = createClient({ url: stack.url, token: stack.adminToken });
    const { token } = await admin.createUser({ username: 'author', anyType: true });
    const author = createClient({ url: stack.url, token });
    const { at, start, json } = openTerminal({ STRATA_URL: stack.url, STRATA_TOKEN: token });
    const work = at('work');
    const everyNth = (n: number) =>
      filesUnder(work)
        .filter((_, index) => index % n === 0)
        .map((name) => path.join(work, name));

    async function timed(args: string[]) {
      const startMs = performance.now();
      const result = await json(args);
      await annotate(
        `${args.join(' ')}: ${result.changes.length} files in ${((performance.now() - startMs) / 1000).toFixed(1)} s`,
      );
      return result;
    }
    async function push(snapshot: string) {
      removeEmptyDirectories(work);
      const result = await timed(['push', 'work', '--delete']);
      cpSync(work, at(snapshot), { recursive: true });
      return { ...result, snapshot, time: new Date().toISOString() };
    }
    async function expectPull({ snapshot }: { snapshot: string }, ...flags: string[]) {
      rmSync(at('pulled'), { recursive: true, force: true });
      await timed(['pull', 'work', 'pulled', ...flags]);
      const diff = spawnSync('diff', ['-r', at(snapshot), at('pulled')], { encoding: 'utf8' });
      expect(diff).toMatchObject({ stdout: '', status: 0 });
    }

    for (const name of PACKAGES) {
      cpSync(path.join('node_modules', name), path.join(work, name), { recursive: true, dereference: true });
    }
    const { length: total } = filesUnder(work);
    expect(total).toBeGreaterThan(2000);

    const killed = start(['push', 'work', '--delete']);
    const storedCount = async () => {
      const [folder] = (await author.listFolders()).items;
      return folder ? (await storedPaths(author, folder.id)).length : 0;
    };
    await expect
      .poll(storedCount, { timeout: 5 * MINUTE_MS, interval: 500 })
      .toBeGreaterThan(KILL_AFTER_FILES);
    killed.child.kill('SIGKILL');
    const acknowledged = (await killed.done).stdout.trim().split('\n');
    const first = await push('first');
    expect(first.added).toBeGreaterThan(0);
    expect(first.added + first.unchanged).toBe(total);
    expect(acknowledged[0]).toMatch(/^added +\S/);
    const sentAgain = new Set(first.changes.map((change) => change.path));
    expect(acknowledged.filter((line) => sentAgain.has(line.replace(/^added +/, '')))).toEqual([]);

    for (const file of everyNth(10)) appendFileSync(file, '\n// changed\n');
    for (const file of everyNth(17)) rmSync(file);
    rmSync(at('work/eslint/README.md'), { force: true });
    writeTree(work, { 'eslint/README.md/now a directory.txt': 'new', 'Résumé 履歴書/🧺.txt': '' });
    const second = await push('second');

    for (const file of everyNth(23)) writeFileSync(file, 'ruined');
    rmSync(at('work/ajv'), { recursive: true });
    writeFileSync(at('work/ajv'), 'now a file');
    renameSync(at('work/eslint/lib/shared'), at('work/eslint/lib/common'));
    cpSync(at('first/eslint/lib/rules'), at('work/eslint/lib/rules'), { recursive: true });
    const third = await push('third');

    for (const state of [first, second, third]) await expectPull(state, '--at', state.time);
    const untouched = 'eslint/lib/common/' + readdirSync(at('work/eslint/lib/common'))[0];
    expect(statSync(at('pulled', untouched)).mtimeMs).toBeCloseTo(
      statSync(at('work', untouched)).mtimeMs,
      -1,
    );

    const { undoAt } = await timed(['rewind', 'work', first.time, '--yes']);
    await expectPull(first);
    await timed(['rewind', 'work', undoAt, '--yes']);
    await expectPull(third);
    expect(await timed(['push', 'work', '--delete'])).toMatchObject({ changes: [] });

    await stack.settle();
    expect(await admin.check()).toMatchObject({ problems: [] });
  },
);
