import type { FileSummary } from '../../model/files.ts';
import { isUsedUp } from '../../rules/link.ts';
import { keys } from '../../store/keys.ts';
import { getMany } from '../../store/read.ts';

/** The ids of the files whose link has reached its limit. A row has no count, so those with a limit cost a read. */
export async function findUsedUp(files: readonly FileSummary[]): Promise<Set<string>> {
  const limited = files.filter(({ maxDownloads }) => maxDownloads !== null);
  const counts = await getMany(limited.map(({ fileId }) => keys.downloads(fileId)));
  const downloads = new Map(counts.map((count) => [count.fileId, count.downloads]));
  return new Set(
    limited.filter((file) => isUsedUp(file, downloads.get(file.fileId) ?? 0)).map(({ fileId }) => fileId),
  );
}
