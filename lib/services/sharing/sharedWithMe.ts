import { ApiError } from '../../contract/errors.ts';
import { LIMITS } from '../../contract/limits.ts';
import type { PageQuery } from '../../contract/paging.ts';
import type { FileHead } from '../../model/files.ts';
import type { User } from '../../model/principals.ts';
import type { DownloadCount } from '../../model/sharing.ts';
import type { Page } from '../../rules/paging.ts';
import { keys, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { getMany } from '../../store/read.ts';
import { openAmong, type OpenedFile } from '../files/head.ts';
import { NEWEST_FIRST } from '../files/list.ts';

/** A share row outlives its file until prune comes, so a page reads on a little to fill up. */
const SHARED_PAGE_READS = 3;

/** Opens many files in two batches of reads, and leaves out those in which the user has no role. */
export async function viewsOf(principal: User, fileIds: readonly string[]): Promise<OpenedFile[]> {
  const entities = await getMany<FileHead | DownloadCount>(
    fileIds.flatMap((id) => [keys.file(id), keys.downloads(id)]),
  );
  const places = entities.flatMap((entity) => (entity.kind === 'file' ? (entity.place ?? []) : []));
  const folders = await getMany(places.map(({ folderId }) => keys.folder(folderId)));
  const views = fileIds.map(async (id) => {
    try {
      const own = entities.filter(({ fileId }) => fileId === id);
      const place = own.find((entity) => entity.kind === 'file')?.place;
      const folder = folders.find(({ folderId }) => folderId === place?.folderId);
      return [await openAmong(own, folder, principal, 'history')];
    } catch (error) {
      if (error instanceof ApiError && error.status < 500) return [];
      throw error;
    }
  });
  return (await Promise.all(views)).flat();
}

export async function listShared(
  principal: User,
  paging: PageQuery,
): Promise<Page<OpenedFile> & { limit: number }> {
  const limit = Math.min(paging.limit ?? Infinity, LIMITS.sharedPageSize);
  const rows: OpenedFile[] = [];
  let cursor = paging.cursor;
  for (let read = 1; ; read++) {
    const shares = await readPage(ranges.shares(principal.username), {
      ...NEWEST_FIRST,
      cursor,
      limit: limit - rows.length,
    });
    rows.push(
      ...(await viewsOf(
        principal,
        shares.rows.map(({ fileId }) => fileId),
      )),
    );
    const { nextCursor } = shares;
    if (nextCursor === null || rows.length === limit || read === SHARED_PAGE_READS)
      return { rows, nextCursor, limit };
    cursor = nextCursor;
  }
}
