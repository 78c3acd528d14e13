import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { UploadOptions } from '../../client/node.ts';
import { BATCHED_AT_ONCE, fitsBatch } from '../../client/uploads/batch.ts';
import { comparablePath } from '../../rules/text/paths.ts';
import { STANDARD_INPUT } from './source.ts';

function canShare(path: string, options: UploadOptions): boolean {
  try {
    const stats = statSync(path);
    return path !== STANDARD_INPUT && stats.isFile() && fitsBatch(stats.size, { ...options, batch: true });
  } catch {
    // Its own upload will say what is wrong.
    return false;
  }
}

/**
 * Cuts the paths, in their order, into runs of small files that go at once, and files that go alone. A name that
 * comes again starts a new run, so that in a folder the later file is the later version.
 */
export function groupsOf(paths: readonly string[], options: UploadOptions): string[][] {
  const groups: string[][] = [];
  let names = new Set<string>();
  for (const path of paths) {
    const name = comparablePath(basename(path));
    const shares = canShare(path, options);
    if (!shares || names.has(name) || names.size === BATCHED_AT_ONCE) names = new Set();
    if (names.size === 0) groups.push([]);
    groups.at(-1)?.push(path);
    if (shares) names.add(name);
  }
  return groups;
}
