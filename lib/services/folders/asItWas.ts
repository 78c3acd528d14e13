import type { FileSummary, Version } from '../../model/files.ts';
import type { Past, PastPage } from '../../model/past.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { pageAt, versionNumberAt } from '../../rules/past.ts';
import { isInUse, isLive } from '../../rules/timeline.ts';
import { keys } from '../../store/keys.ts';
import { getMany } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { findLatest } from '../files/contenders.ts';

/** How a file stands in its folder at some time: as a version, as one that is gone by now, or not at all. */
export type State = Version | 'unrecoverable' | undefined;

type File = FileSummary & { readonly past: Past };

export function statesNow(files: readonly File[], nowMs: number): Promise<State[]> {
  return Promise.all(files.map(async (file) => (isInUse(file, nowMs) ? findLatest(file, nowMs) : undefined)));
}

/** Two batches of reads at most, whatever the files' histories: for older moments, then for older versions. */
export async function statesAt(
  files: readonly File[],
  folderId: string,
  atMs: number,
  work?: UnitOfWork,
): Promise<State[]> {
  const nowMs = Date.now();
  const pageKeys = files.flatMap(({ fileId, past }) => {
    const page = pageAt(past, atMs);
    return page === undefined ? [] : [keys.past(fileId, page)];
  });
  const pages = new Map<string, PastPage>((await getMany(pageKeys, work)).map((page) => [page.fileId, page]));

  const wanted = files.map((file) => {
    const page = pages.get(file.fileId);
    // Without its page nothing is known, and a file must not pass for one that was not there.
    const isUnknown = !page && pageAt(file.past, atMs) !== undefined;
    const number = isUnknown ? 0 : versionNumberAt(file, folderId, atMs, page);
    const kept = file.timeline.contenders.find(({ versionNumber }) => versionNumber === number);
    return { fileId: file.fileId, number: isLive(file, nowMs) ? number : undefined, kept };
  });
  const older = await getMany(
    wanted.flatMap(({ fileId, number, kept }) => (number && !kept ? [keys.version(fileId, number)] : [])),
    work,
  );
  const versions = new Map<string, Version>(older.map((version) => [version.fileId, version]));

  return wanted.map(({ fileId, number, kept = versions.get(fileId) }) => {
    if (number === undefined) return undefined;
    return kept && !hasExpired(kept.expiresAtMs, nowMs) ? kept : 'unrecoverable';
  });
}
