import type { Trashed } from '../../client/index.ts';
import { comparablePath, directoriesAbove } from '../../rules/text/paths.ts';
import { depthOf, directoryName } from '../common/prefixes.ts';
import { PAUSE_MS, shiftedBy } from '../common/times.ts';
import type { Sortable } from '../lists/order.ts';

/** A row of the trash: one thing, or the files of a directory that were trashed together. */
export interface TrashItem extends Sortable {
  readonly things: readonly [Trashed, ...Trashed[]];
  /** Of a directory. */
  readonly prefix?: string;
}

export const bytesIn = (things: readonly Trashed[]): number =>
  things.reduce((sum, { totalBytes, size }) => sum + (totalBytes ?? size ?? 0), 0);

/** The deepest directory that holds them all. */
function commonPrefix(things: readonly Trashed[]): string {
  const paths = things.map(({ path }) => comparablePath(path ?? ''));
  const prefixes = directoriesAbove(paths[0] ?? '').map((directory) => `${directory}/`);
  return prefixes.findLast((prefix) => paths.every((path) => path.startsWith(prefix))) ?? '';
}

function itemOf(things: TrashItem['things']): TrashItem {
  const [{ id, name, trashedAt }] = things;
  const item = { key: id, name, size: bytesIn(things), date: trashedAt, things };
  if (things.length === 1) return item;
  const prefix = commonPrefix(things);
  return { ...item, key: `${id}/`, name: directoryName(prefix), prefix };
}

/** Joins what one person trashed at one go from one directory below `within`. What went earlier stays apart. */
export function trashItems(things: readonly Trashed[], within = ''): TrashItem[] {
  const depth = depthOf(within);
  const groups: [Trashed, ...Trashed[]][] = [];
  const latest = new Map<string, Trashed[]>();
  for (const thing of things.toSorted((a, b) => Date.parse(b.trashedAt) - Date.parse(a.trashedAt))) {
    const { id, folderId, path, trashedBy, trashedAt } = thing;
    const directory = directoriesAbove(comparablePath(path ?? ''))[depth];
    const key = directory === undefined ? id : JSON.stringify([folderId, trashedBy, directory]);
    const group = latest.get(key);
    if (group && (group.at(-1)?.trashedAt ?? '') <= shiftedBy(trashedAt, PAUSE_MS)) group.push(thing);
    else {
      const begun: [Trashed] = [thing];
      groups.push(begun);
      latest.set(key, begun);
    }
  }
  return groups.map(itemOf);
}
