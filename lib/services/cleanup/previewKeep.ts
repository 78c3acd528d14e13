import type { FolderChanges } from '../../contract/folders/requests.ts';
import type { Keep } from '../../contract/history/requests.ts';
import type { KeepPreview } from '../../contract/history/responses.ts';
import type { Version } from '../../model/files.ts';
import type { History } from '../../model/history.ts';
import type { User } from '../../model/principals.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { purgeTime } from '../../rules/history/keep.ts';
import { foldersOf } from '../../rules/history/presence.ts';
import { ranges } from '../../store/keys.ts';
import { query, querySlice } from '../../store/read.ts';
import { UnitOfWork } from '../../store/unitOfWork.ts';
import { openFolder } from '../files/head.ts';
import { assertMayKeep } from '../folders/folders.ts';
import { readPolicies, upgradedHistory } from '../history/state.ts';
import { judgeSpans } from './thinning.ts';
const ROWS_PER_STEP = 500;

/** What `keep` would delete from a folder now: older versions, and files that are held in its trash. */
export async function findDoomed(
  history: History,
  keep: Keep | null,
  deadlineMs: number,
): Promise<{ versions: Version[]; more: boolean }> {
  const nowMs = Date.now();
  const { folderId } = history;
  if (history.upgrade) return { versions: [], more: true };
  const policy = keep && { ...history, keep };
  const doomed = new Map<string, Version>();
  const result = (more: boolean): { versions: Version[]; more: boolean } => ({
    versions: [...doomed.values()],
    more,
  });

  const reads = new UnitOfWork();
  for await (const entry of query(ranges.entries(folderId))) {
    if (Date.now() >= deadlineMs) return result(true);
    if (!entry.trash || !hasExpired(entry.trash.purgeAtMs, nowMs)) continue;
    const { policies } = await readPolicies(
      foldersOf(entry).filter((id) => id !== folderId),
      reads,
    );
    if (policy) policies.set(folderId, policy);
    if (hasExpired(purgeTime(entry, entry.trash, policies), nowMs))
      for await (const version of query(ranges.versions(entry.fileId)))
        doomed.set(version.versionId, version);
  }
  if (!policy) return result(false);

  let after: string | undefined;
  do {
    const slice = await querySlice(ranges.spans(folderId), { after, limit: ROWS_PER_STEP });
    const verdicts = await judgeSpans(
      new UnitOfWork(),
      slice.rows.map(({ entity }) => entity),
      policy,
      nowMs,
    );
    for (const { version } of verdicts) if (version) doomed.set(version.versionId, version);
    after = slice.next;
  } while (after !== undefined && Date.now() < deadlineMs);
  return result(after !== undefined);
}

export async function previewKeep(
  folderId: string,
  principal: User,
  changes: FolderChanges,
  deadlineMs: number,
): Promise<KeepPreview> {
  const { folder } = await openFolder(folderId, principal, 'manage');
  assertMayKeep(changes.keep);
  const { keep = folder.keep } = changes;
  const { versions, more } = await findDoomed(await upgradedHistory(folderId, deadlineMs), keep, deadlineMs);
  return { versions: versions.length, bytes: versions.reduce((sum, { size }) => sum + size, 0), more };
}
