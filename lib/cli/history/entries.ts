import type { StrataClient } from '../../client/client.ts';
import { paginate } from '../../client/paging.ts';
import type { Change, Snapshot } from '../../contract/history/responses.ts';
import { comparablePath } from '../../rules/text/paths.ts';
import { prefixOf, type RemotePath } from '../remote/paths.ts';

export type LogEntry =
  | ({ readonly type: 'snapshot' } & Snapshot)
  /** `snapshotId` is of the finished one that was open at the time. */
  | ({ readonly type: 'change'; readonly snapshotId: string | null } & Change)
  /** Stands for the rest of a snapshot's changes. */
  | { readonly type: 'more' };

async function* changesAt(
  client: StrataClient,
  { folder, path }: RemotePath,
  before?: string,
): AsyncGenerator<Change, undefined> {
  const isThere = (other: string | null): boolean =>
    other !== null && `${comparablePath(other)}/`.startsWith(comparablePath(prefixOf(path)));
  const changes = paginate((cursor) => client.listChanges(folder.id, { prefix: path, before, cursor }));
  for await (const change of changes)
    if (path === '' || isThere(change.path) || isThere(change.fromPath)) yield change;
}

export async function* snapshotsOf(
  client: StrataClient,
  folderId: string,
): AsyncGenerator<LogEntry & Snapshot> {
  for await (const snapshot of paginate((cursor) => client.listSnapshots(folderId, { cursor })))
    yield { type: 'snapshot', ...snapshot };
}

/**
 * Newest first, with each snapshot ahead of its changes, of which no more than `perSnapshot` are read.
 * For a path, the snapshots are those that changed it or have a name.
 */
export async function* logOf(
  client: StrataClient,
  remote: RemotePath,
  perSnapshot: number,
): AsyncGenerator<LogEntry> {
  let changes = changesAt(client, remote);
  let { value: next } = await changes.next();
  const isNextAfter = (time: string): boolean => next !== undefined && next.at > time;

  async function* takeAfter(
    time: string,
    snapshotId: string | null,
    most = Infinity,
  ): AsyncGenerator<LogEntry> {
    for (let taken = 0; next && isNextAfter(time); taken++) {
      if (taken < most) yield { type: 'change', snapshotId, ...next };
      else {
        yield { type: 'more' };
        changes = changesAt(client, remote, new Date(Date.parse(time) + 1).toISOString());
      }
      ({ value: next } = await changes.next());
    }
  }

  for await (const snapshot of snapshotsOf(client, remote.folder.id)) {
    const { id, name, startedAt, at } = snapshot;
    if (remote.path !== '' && !next) return;
    yield* takeAfter(at ?? startedAt, null);
    if (remote.path === '' || isNextAfter(startedAt) || (name !== null && next)) yield snapshot;
    yield* takeAfter(startedAt, id, perSnapshot);
  }
  yield* takeAfter('', null);
}
