import type { FileHead } from '../../model/files.ts';
import { type Cause, recordChange } from '../../rules/history/changes.ts';
import { rowsOfFile } from '../../rules/rows.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { changeRows, create, erase, remove, stillUnchanged, type Write } from '../../store/write.ts';
import { upgradeFiles } from './upgrade.ts';
import { headWrites, historyWrites } from './writes.ts';

/** A head from an earlier format is upgraded first. The change then meets a conflict, and is decided again. */
const upgradeFirst = (old: Stored<FileHead>): Write[] => [
  { ...stillUnchanged(old), prerequisite: () => upgradeFiles([old.fileId]) },
];

/** Every write of a head goes through here or `removeFile`, so none can leave its folder's history behind. */
export function saveFile(old: Stored<FileHead> | undefined, next: FileHead, cause: Cause = {}): Write[] {
  if (old?.past) return upgradeFirst(old);
  const recorded = recordChange(old, next, cause, cause.atMs ?? Date.now());
  return [
    ...headWrites(old, recorded.file),
    ...historyWrites(recorded),
    ...(old ? [] : [create({ kind: 'downloads', fileId: next.fileId, downloads: 0 })]),
  ];
}

export function removeFile(old: Stored<FileHead>, cause: Cause): Write[] {
  if (old.past) return upgradeFirst(old);
  return [
    remove(old),
    erase(keys.downloads(old.fileId)),
    ...changeRows(rowsOfFile(old), [], () => false),
    ...historyWrites(recordChange(old, { ...old, discarded: true }, cause, Date.now())),
  ];
}
