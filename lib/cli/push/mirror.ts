import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { StrataError } from '../../client/error.ts';
import { BATCHED_BYTES } from '../../client/uploads/batch.ts';
import type { Entry } from '../../contract/folders/responses.ts';
import { comparablePath, directoriesAbove } from '../../rules/text/paths.ts';
import type { Bulk, Outcome, Transferring } from '../bulk/bulk.ts';
import { hashFile } from '../disk/localFile.ts';
import { pathBelow } from '../remote/paths.ts';
import { trashOnce } from '../remote/trash.ts';
import { type Content, findRenames, inRounds, type Step } from './renames.ts';
import type { Tree } from './scan.ts';
import { type PushContext, sendFile } from './sendFile.ts';

export const PUSH_ACTIONS = ['added', 'updated', 'moved', 'unchanged', 'trashed'] as const;

type Pushing = Bulk<(typeof PUSH_ACTIONS)[number]>;

/** Where a file waits during a swap. The next push takes it from there, even if such names are excluded. */
const ASIDE = /^\.moving-[0-9a-f]{12}$/;

export const goneFrom = (tree: Tree, stored: readonly Entry[]): Entry[] =>
  stored.filter(
    ({ path }) => tree.lacks(path) || (ASIDE.test(path) && !tree.files.some((file) => file.path === path)),
  );

/** Tells whether a file or a directory of the tree has taken a stored file's place. */
function obstructs(tree: Tree): (entry: Entry) => boolean {
  const files = new Set(tree.files.map(({ path }) => comparablePath(path)));
  const directories = new Set([...files].flatMap(directoriesAbove));
  return (entry) => {
    const path = comparablePath(entry.path);
    return directories.has(path) || directoriesAbove(path).some((above) => files.has(above));
  };
}

/** The server will not make this move, and surely has not. */
const isRefusal = (error: unknown): boolean =>
  error instanceof StrataError && !error.outcomeUnknown && [400, 403, 404, 409, 415].includes(error.status);

/** Makes a folder's directory like the tree. `stored` is what it holds, with paths from the top of the tree. */
export async function mirror(
  bulk: Pushing,
  context: PushContext,
  tree: Tree,
  stored: readonly Entry[],
  deletes: boolean,
): Promise<void> {
  const { client, root, directory, folderId } = context;
  const byPath = new Map(stored.map((entry) => [comparablePath(entry.path), entry]));
  /** The stored files as they stand, less those that are trashed or whose move is in doubt. */
  const standing = new Map(stored.map((entry) => [entry.id, entry]));
  /** The tree's paths that have their outcome. */
  const settled = new Set<string>();
  const differing: Content[] = [];

  async function compare(
    { path, size }: Tree['files'][number],
    { signal }: Transferring,
  ): Promise<Outcome<'unchanged'> | undefined> {
    // What cannot be read is reported when it is to be sent.
    const sha256 = (await hashFile(join(root, path), signal).catch(() => undefined))?.sha256;
    if (sha256 === undefined) return undefined;
    if (sha256 !== byPath.get(comparablePath(path))?.sha256)
      return void differing.push({ path, size, sha256 });
    settled.add(path);
    return { action: 'unchanged' };
  }

  /** A move that is refused leaves an upload and a trashing to do. After one in doubt, those could lose the file. */
  async function move({ from, to, isAside }: Step<Entry>): Promise<Outcome<'moved'> | undefined> {
    const { id } = from;
    const path = isAside ? `.moving-${randomBytes(6).toString('hex')}` : to;
    try {
      if (folderId !== undefined) await client.updateFile(id, { path: pathBelow(directory, path) });
    } catch (error) {
      if (isRefusal(error) && standing.has(id)) return undefined;
      standing.delete(id);
      settled.add(to);
      throw error;
    }
    standing.set(id, { ...from, path });
    if (isAside) return void settled.delete(to);
    settled.add(to);
    return { action: 'moved', id, to };
  }

  async function trashGone(isDue: (entry: Entry) => boolean): Promise<void> {
    const due = deletes ? goneFrom(tree, [...standing.values()]).filter(isDue) : [];
    for (const { id } of due) standing.delete(id);
    await bulk.each('trashing', due, async ({ id }) => {
      if (folderId !== undefined) await trashOnce(client, { type: 'file', id });
      return { action: 'trashed', id };
    });
  }

  const isInTheWay = obstructs(tree);
  if (deletes) {
    const sizes = new Set(stored.map(({ size }) => size));
    await bulk.each(
      'comparing',
      tree.files.filter(({ size }) => sizes.has(size)),
      compare,
    );
    differing.sort((a, b) => (a.path < b.path ? -1 : 1));
    const renames = findRenames(stored, goneFrom(tree, stored), differing);
    const renamed = new Set(renames.map(({ from }) => from.id));
    await trashGone((entry) => isInTheWay(entry) && !renamed.has(entry.id));
    for (const round of inRounds(renames))
      await bulk.each(
        'moving',
        round.map((step) => ({ ...step, path: step.from.path })),
        move,
      );
    await trashGone(isInTheWay);
  }
  const nowAt = new Map([...standing.values()].map((entry) => [comparablePath(entry.path), entry]));
  await bulk.each(
    'pushing',
    tree.files.filter(({ path }) => !settled.has(path)),
    ({ path }, transferring) => sendFile(context, path, nowAt.get(comparablePath(path)), transferring),
    ({ size }) => size <= BATCHED_BYTES,
  );
  // Last, so that a push that is cut short leaves a file that was renamed and edited under at least one of its names.
  await trashGone(() => true);
}
