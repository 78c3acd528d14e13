import type { Entry } from '../../client/index.ts';
import { comparablePath, lastSegment } from '../../rules/text/paths.ts';
import { depthOf, directoryName } from '../common/prefixes.ts';
import type { Sortable } from '../lists/order.ts';

/** What has become of a file since a time. One that is `lost` was there, as a version that is gone for good. */
export type Change = 'same' | 'changed' | 'deleted' | 'added' | 'lost';

export interface SnapshotFile extends Sortable {
  readonly path: string;
  readonly change: Change;
  readonly before?: Entry;
  readonly now?: Entry;
}

export interface SnapshotDirectory extends Sortable {
  readonly prefix: string;
  readonly files: SnapshotFile[];
}

function snapshotFile(path: string, change: Change, before?: Entry, now?: Entry): SnapshotFile {
  const shown = before ?? now;
  return {
    key: path,
    name: path,
    size: shown?.size ?? 0,
    date: shown?.modifiedAt ?? null,
    path,
    change,
    before,
    now,
  };
}

/** Compares two lists, which unlike a rewind's dry run is open to viewers and editors too. */
export function compare(
  snapshot: { items: readonly Entry[]; unrecoverable: readonly string[] },
  present: readonly Entry[],
): SnapshotFile[] {
  const nowById = new Map(present.map((entry) => [entry.id, entry]));
  const idsBefore = new Set(snapshot.items.map(({ id }) => id));
  const lostPaths = new Set(snapshot.unrecoverable);
  return [
    ...snapshot.items.map((before) => {
      const now = nowById.get(before.id);
      const change = !now ? 'deleted' : now.sha256 === before.sha256 ? 'same' : 'changed';
      return snapshotFile(before.path, change, before, now);
    }),
    ...snapshot.unrecoverable.map((path) => snapshotFile(path, 'lost')),
    ...present
      .filter(({ id, path }) => !idsBefore.has(id) && !lostPaths.has(path))
      .map((now) => snapshotFile(now.path, 'added', undefined, now)),
  ];
}

/** The same bytes in a later version may expire and leave other bytes showing, which only the server can tell. */
export const mayBeRewound = ({ change, before, now }: SnapshotFile): boolean =>
  change !== 'lost' && before?.versionId !== now?.versionId;

/** What stood directly under `prefix`. */
export function levelOf(
  files: readonly SnapshotFile[],
  prefix: string,
): (SnapshotFile | SnapshotDirectory)[] {
  const depth = depthOf(prefix);
  const directories = new Map<string, SnapshotDirectory>();
  const direct: SnapshotFile[] = [];
  for (const file of files) {
    if (file.change === 'added' || !comparablePath(file.path).startsWith(comparablePath(prefix))) continue;
    if (depthOf(file.path) === depth) {
      direct.push({ ...file, name: lastSegment(file.path) });
      continue;
    }
    const key = comparablePath(`${file.path.split('/', depth + 1).join('/')}/`);
    const blank = { key, prefix: key, name: directoryName(key), size: null, date: null, files: [] };
    const directory: SnapshotDirectory = directories.get(key) ?? blank;
    directory.files.push(file);
    directories.set(key, directory);
  }
  return [...directories.values(), ...direct];
}
