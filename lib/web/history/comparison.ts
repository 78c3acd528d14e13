import { type Difference, differences } from '../../client/differences.ts';
import type { Listing } from '../../client/folders.ts';
import type { Entry } from '../../client/index.ts';
import { comparablePath, lastSegment } from '../../rules/text/paths.ts';
import { depthOf, directoryName } from '../common/prefixes.ts';
import type { Sortable } from '../lists/order.ts';

/** What has become of a file since a time. One that is `lost` was there, as a version that is gone for good. */
export type Fate = Difference['action'] | 'lost';

export interface ComparedFile extends Sortable {
  /** The one that it had then, unless it was added since. */
  readonly path: string;
  /** None for a file that is as it was, and two for one that was both moved and changed. */
  readonly fates: readonly Fate[];
  readonly before: Entry | null;
  readonly now: Entry | null;
}

export interface ComparedDirectory extends Sortable {
  readonly prefix: string;
  readonly files: ComparedFile[];
}

function comparedFile(path: string, fates: Fate[], before: Entry | null, now: Entry | null): ComparedFile {
  const shown = before ?? now;
  const sortable = {
    key: shown?.id ?? path,
    name: path,
    size: shown?.size ?? 0,
    date: shown?.modifiedAt ?? null,
  };
  return { ...sortable, path, fates, before, now };
}

/** Compares two lists, which unlike a rewind's dry run is open to viewers and editors too. */
export function compare(past: Listing, present: Listing): ComparedFile[] {
  const files = new Map(past.items.map((before) => [before.id, comparedFile(before.path, [], before, null)]));
  for (const { action, path, before, after } of differences(past, present)) {
    const fates = [...(before ? (files.get(before.id)?.fates ?? []) : []), action];
    const file = comparedFile(before?.path ?? path, fates, before, after);
    files.set(file.key, file);
  }
  return [...files.values(), ...past.unrecoverable.map((path) => comparedFile(path, ['lost'], null, null))];
}

/** What stood directly under `prefix`. */
export function levelOf(
  files: readonly ComparedFile[],
  prefix: string,
): (ComparedFile | ComparedDirectory)[] {
  const depth = depthOf(prefix);
  const directories = new Map<string, ComparedDirectory>();
  const direct: ComparedFile[] = [];
  for (const file of files) {
    if (file.fates.includes('added') || !comparablePath(file.path).startsWith(comparablePath(prefix)))
      continue;
    if (depthOf(file.path) === depth) {
      direct.push({ ...file, name: lastSegment(file.path) });
      continue;
    }
    const key = comparablePath(`${file.path.split('/', depth + 1).join('/')}/`);
    const blank = { key, prefix: key, name: directoryName(key), size: null, date: null, files: [] };
    const directory: ComparedDirectory = directories.get(key) ?? blank;
    directory.files.push(file);
    directories.set(key, directory);
  }
  return [...directories.values(), ...direct];
}
