import type { Entry, Version } from '../../model/files.ts';
import { isInFolderLink } from '../../rules/access.ts';
import { isInUse } from '../../rules/timeline.ts';
import { ranges } from '../../store/keys.ts';
import { querySlice } from '../../store/read.ts';
import { findLatest } from '../files/contenders.ts';
import type { OpenedFolder } from '../files/head.ts';
import { type PastFile, pastFiles } from '../history/past.ts';
import { spanReader } from '../history/spans.ts';
// Where a folder's list gets its rows: from its entries for the present, and from its spans for the past.

export interface Found {
  /** With the place that the list shows it in. */
  readonly entry: Omit<Entry, 'kind'>;
  readonly version: Version;
}

export interface ListRow {
  readonly position: string;
  readonly path: string;
  /** Absent where the caller is to see nothing there. */
  readonly state?: Found | 'unrecoverable' | 'erased';
}

export type RowReader = (
  after: string | undefined,
  limit: number,
) => Promise<{ rows: ListRow[]; next: string | undefined }>;

/** To a guest, a file that the link leaves out is not there. */
export function presentRows({ folder, role, nowMs }: OpenedFolder, prefix: string): RowReader {
  async function rowOf(entry: Entry, position: string): Promise<ListRow> {
    const latest = isInUse(entry, nowMs) ? await findLatest(entry, nowMs) : undefined;
    const isShown = latest && (role !== 'GUEST' || isInFolderLink({ folder, file: entry, latest }, nowMs));
    return { position, path: entry.place.path, state: isShown ? { entry, version: latest } : undefined };
  }
  return async (after, limit) => {
    const { rows, next } = await querySlice(ranges.entries(folder.folderId, prefix), { after, limit });
    return { rows: await Promise.all(rows.map(({ entity, position }) => rowOf(entity, position))), next };
  };
}

/** A role in a folder gives nothing of a file that has left it. */
export function pastRows({ folder, role }: OpenedFolder, prefix: string, atMs: number): RowReader {
  const readSpans = spanReader(ranges.spans(folder.folderId, prefix), atMs);
  function stateOf(past: PastFile): ListRow['state'] {
    if (past.state !== 'kept') return past.state;
    const { file, place, version } = past;
    return role === 'OWNER' || file.place?.folderId === folder.folderId
      ? { entry: { ...file, place }, version }
      : 'unrecoverable';
  }
  // Each span that is found costs a read of its head, so the queries for a short page only double.
  let most = Infinity;
  return async (after, limit) => {
    most = Math.min(limit, 2 * most);
    const { rows, next } = await readSpans(after, most);
    const files = await pastFiles(rows, folder, atMs);
    return {
      rows: files.map((past) => ({ position: past.position, path: past.place.path, state: stateOf(past) })),
      next,
    };
  };
}
