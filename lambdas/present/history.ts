import type { Change, Snapshot } from '../../lib/contract/history/responses.ts';
import type * as Model from '../../lib/model/history.ts';
import { isoTime, isoTimeOrNull } from '../../lib/rules/expiry.ts';
import { isInterrupted } from '../../lib/rules/history/snapshots.ts';
import { timeOfId } from '../../lib/rules/secrets/ids.ts';
import { settings } from '../../lib/services/config.ts';
export function presentChange({
  changeId: id,
  action,
  fileId,
  path,
  fromPath,
  versionNumber,
  size,
  by,
}: Model.Change): Change {
  return {
    id,
    at: isoTime(timeOfId(id)),
    action,
    fileId,
    path,
    fromPath,
    versionNumber: versionNumber || null,
    size,
    by,
  };
}

export function presentSnapshot(snapshot: Model.Snapshot): Snapshot {
  const { snapshotId: id, name, by, machine, before, after } = snapshot;
  return {
    id,
    name,
    by,
    machine,
    startedAt: isoTime(snapshot.startedAtMs),
    at: isoTimeOrNull(snapshot.atMs),
    confirmedAt: isoTimeOrNull(snapshot.confirmedAtMs),
    interrupted: isInterrupted(snapshot, Date.now()),
    rewoundTo: isoTimeOrNull(snapshot.rewoundToMs),
    added: after.added - before.added,
    changed: after.changed - before.changed,
    moved: after.moved - before.moved,
    trashed: after.trashed - before.trashed,
  };
}

/** For the answer to a request that may have given it a name. */
export function presentNamed(snapshot: Model.Snapshot, name: string | null | undefined): Snapshot {
  const warning =
    'This server enforces retention, so the versions of a named snapshot expire like any others.';
  return { ...presentSnapshot(snapshot), ...(name && settings().retention.enforce && { warning }) };
}
