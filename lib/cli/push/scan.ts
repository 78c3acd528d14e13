import { isUtf8 } from 'node:buffer';
import { lstatSync, readdirSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { comparablePath, directoriesAbove, readPath } from '../../rules/text/paths.ts';
import { CommandError } from '../failure.ts';
import { pathBelow } from '../remote/paths.ts';
import { createExclusions, decodeRules, IGNORE_FILE } from './exclusions.ts';

interface LocalFile {
  /** From the top of the tree, with forward slashes. */
  readonly path: string;
  readonly size: number;
}

export interface Tree {
  readonly files: readonly LocalFile[];
  /** What is there and cannot be stored, or could not be read. */
  readonly skipped: readonly { readonly path: string; readonly error: unknown }[];
  readonly emptyDirectories: readonly string[];
  /** Whether the tree surely has nothing at a path. What is excluded or was skipped may well be there. */
  lacks(path: string): boolean;
}

const unfit = (fault: string): CommandError =>
  new CommandError('UNFIT_NAME', `Its name ${fault}, so it cannot be stored as it is. Rename it.`);

function faultOf(rawName: Buffer, namesakes: number): CommandError | undefined {
  if (!isUtf8(rawName)) return unfit('is not valid UTF-8');
  if (rawName.includes('\\')) return unfit('has a backslash');
  return namesakes > 1 ? unfit('differs from another here only in Unicode form') : undefined;
}

/** Lists a directory tree without following links. It fails only if the top itself cannot be read. */
export async function scanTree(
  root: string,
  excludes: readonly string[],
  onFound: (files: number) => void,
): Promise<Tree> {
  const exclusions = createExclusions(excludes);
  const files: LocalFile[] = [];
  const skipped: { path: string; error: unknown }[] = [];
  const emptyDirectories: string[] = [];

  async function take(path: string): Promise<void> {
    readPath(path);
    const stats = lstatSync(join(root, path));
    if (stats.isDirectory()) return walk(path);
    if (stats.isSymbolicLink()) throw new CommandError('SYMBOLIC_LINK', 'A symbolic link is not stored.');
    if (!stats.isFile()) throw new CommandError('SPECIAL_FILE', 'A pipe, socket or device is not stored.');
    onFound(files.push({ path, size: stats.size }));
  }

  async function walk(directory: string): Promise<void> {
    const location = join(root, directory);
    const listed = readdirSync(location, { withFileTypes: true, encoding: 'buffer' });
    if (listed.length === 0 && directory !== '') emptyDirectories.push(directory);
    // Without its rules, a directory is not sent at all: they may be what keeps a secret at home.
    if (listed.some(({ name }) => name.toString() === IGNORE_FILE)) {
      const rules = join(location, IGNORE_FILE);
      if (!(await stat(rules)).isFile()) throw new CommandError('FAILED', `${rules} is not a file.`);
      exclusions.add(directory, decodeRules(await readFile(rules), rules));
    }
    const children = listed
      .map((child) => ({ child, path: pathBelow(directory, child.name.toString()) }))
      .filter(({ child, path }) => !exclusions.covers(child.isDirectory() ? `${path}/` : path));
    const spellings = new Map<string, number>();
    for (const { path } of children)
      spellings.set(path.normalize(), (spellings.get(path.normalize()) ?? 0) + 1);
    for (const { child, path } of children) {
      const fault = faultOf(child.name, spellings.get(path.normalize()) ?? 0);
      if (fault) skipped.push({ path, error: fault });
      else await take(path).catch((error: unknown) => skipped.push({ path, error }));
    }
  }

  await walk('');
  const found = new Set(files.map(({ path }) => comparablePath(path)));
  const unseen = new Set(skipped.map(({ path }) => comparablePath(path)));
  return {
    files,
    skipped,
    emptyDirectories,
    lacks(stored) {
      const path = comparablePath(stored);
      if (found.has(path) || exclusions.covers(path)) return false;
      return ![path, ...directoriesAbove(path)].some((each) => unseen.has(each));
    },
  };
}
