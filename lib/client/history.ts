import type * as Api from '../contract/schemas.ts';
import { type ListOptions, type Page, paged } from './paging.ts';
import type { Connection } from './transport/connection.ts';
export interface ChangesPage extends Page<Api.Change> {
  /** Give it as `since` to get what changes next. */
  readonly since: string;
}

export interface SnapshotsPage extends Page<Api.Snapshot> {
  /** Once `keep` has thinned the history: before this time, the folder is whole only at `keptTimes`. */
  readonly thinnedBefore: string | null;
  readonly keptTimes: string[];
}

export const historyMethods = (api: Connection) =>
  ({
    /** Newest first, or with `since` oldest first. Then it misses no change, and may repeat the last few minutes'. */
    async listChanges(folderId: string, options: ListOptions<'listChanges'> = {}): Promise<ChangesPage> {
      const { data, since, pagination } = await api.body('listChanges', { folderId, ...paged(options) });
      return { items: data, since, nextCursor: pagination.nextCursor };
    },
    /** Newest first. `find` gives only the one with that name or id. */
    async listSnapshots(
      folderId: string,
      options: ListOptions<'listSnapshots'> = {},
    ): Promise<SnapshotsPage> {
      const { data, thinnedBefore, keptTimes, pagination } = await api.body('listSnapshots', {
        folderId,
        ...paged(options),
      });
      return { items: data, thinnedBefore, keptTimes, nextCursor: pagination.nextCursor };
    },
    /** With no name and no change since the last snapshot, it gives that one. */
    createSnapshot: (folderId: string, snapshot: Api.NewSnapshotRequest = {}): Promise<Api.Snapshot> =>
      api.data('createSnapshot', { folderId, json: snapshot, once: typeof snapshot.name === 'string' }),
    updateSnapshot: (
      folderId: string,
      snapshotId: string,
      changes: Api.SnapshotChanges,
    ): Promise<Api.Snapshot> => api.data('updateSnapshot', { folderId, snapshotId, json: changes }),
    /** What setting this `keep` would delete now. It changes nothing. */
    previewKeep: (folderId: string, keep: Api.Keep | null) =>
      api.data('updateFolder', {
        folderId,
        query: { dryRun: true },
        json: { keep },
      }) as Promise<Api.KeepPreview>,
  }) as const;
