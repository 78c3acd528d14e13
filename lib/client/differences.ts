import type { Entry } from '../contract/folders/responses.ts';
import { comparablePath } from '../rules/text/paths.ts';
import type { Listing } from './folders.ts';

export interface Difference {
  readonly action: 'added' | 'changed' | 'moved' | 'removed';
  /** The later path, unless the file was removed. */
  readonly path: string;
  readonly before: Entry | null;
  readonly after: Entry | null;
}

type Files = Pick<Listing, 'items' | 'unrecoverable'>;

/**
 * What became of a folder between two listings, by path. A file that was both moved and changed is there twice.
 * A path that either has as unrecoverable is not called added or removed.
 */
export function differences(earlier: Files, later: Files): Difference[] {
  const laterIds = new Set(later.items.map(({ id }) => id));
  const byId = new Map(earlier.items.map((entry) => [entry.id, entry]));
  // Another file in its place, such as a rewind's copy, is to its reader the same file.
  const departed = new Map(
    earlier.items.filter(({ id }) => !laterIds.has(id)).map((entry) => [comparablePath(entry.path), entry]),
  );
  const unknownEarlier = new Set(earlier.unrecoverable.map(comparablePath));
  const unknownLater = new Set(later.unrecoverable.map(comparablePath));
  const found: Difference[] = [];
  for (const after of later.items) {
    const { path } = after;
    const key = comparablePath(path);
    const before = byId.get(after.id) ?? departed.get(key);
    if (!before) {
      if (!unknownEarlier.has(key)) found.push({ action: 'added', path, before: null, after });
      continue;
    }
    if (before.id !== after.id) departed.delete(key);
    if (comparablePath(before.path) !== key) found.push({ action: 'moved', path, before, after });
    if (before.sha256 !== after.sha256) found.push({ action: 'changed', path, before, after });
  }
  const removed = [...departed]
    .filter(([key]) => !unknownLater.has(key))
    .map(([, before]): Difference => ({ action: 'removed', path: before.path, before, after: null }));
  return [...removed, ...found].sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
}
