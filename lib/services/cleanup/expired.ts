import { hasExpired } from '../../rules/expiry.ts';
import { isLive, liveContender } from '../../rules/timeline.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, getMany, queryAll } from '../../store/read.ts';
import { transact, transactAll } from '../../store/transact.ts';
import { type Freed, NOTHING_FREED, releaseVersions, type VersionAddress } from '../content/release.ts';
import { rebuildTimeline } from '../files/contenders.ts';
import { dismantleStep } from '../files/dismantle.ts';
import { saveFile } from '../files/head.ts';
import { dropSuggestion } from '../sharing/suggestions/drop.ts';

/** Refills the head of a file that has outlived all its kept contenders, so that reads are cheap again. */
async function refreshTimelines(fileIds: readonly string[], nowMs: number): Promise<void> {
  await transactAll({
    changes: [...new Set(fileIds)].map(keys.file),
    prefetch: (work, waiting) => getMany(waiting, work),
    async decide(work, key) {
      const file = await get(key, work);
      if (!file || !isLive(file, nowMs) || liveContender(file.timeline, nowMs)) return;
      const { timeline, guards } = await rebuildTimeline(file, nowMs);
      work.add(guards, saveFile(file, { ...file, timeline }));
    },
  });
}

/** Takes up to one batch of an owner's versions, and releases those that really have expired. */
export async function releaseExpired(owner: string, versions: readonly VersionAddress[]): Promise<Freed> {
  const nowMs = Date.now();
  await refreshTimelines(
    versions.map(({ fileId }) => fileId),
    nowMs,
  );
  return transact((work) =>
    releaseVersions(work, owner, versions, ({ expiresAtMs }) => hasExpired(expiresAtMs, nowMs)),
  );
}

/**
 * Takes apart a file that is deleted, expired or in the deleted folder `fromFolderId`. It yields after each
 * step, so that the caller can stop in time.
 */
export async function* purgeFile(fileId: string, fromFolderId?: string): AsyncGenerator<Freed> {
  for (let isDone = false; !isDone;) {
    const step = await transact(async (work) => {
      const file = await get(keys.file(fileId));
      const goesWithFolder = fromFolderId !== undefined && file?.place?.folderId === fromFolderId;
      if (!file || (isLive(file, Date.now()) && !goesWithFolder))
        return { freed: NOTHING_FREED, isDone: true };
      const hasSuggestions = file.waitingSuggestions > 0;
      const [suggestion] = file.discarded && hasSuggestions ? await queryAll(ranges.suggestions(fileId)) : [];
      if (suggestion) return { freed: await dropSuggestion(work, suggestion), isDone: false };
      // A suggestion that the head counts and the query did not show keeps the head, which stays due.
      const { freed, isBare } = await dismantleStep(work, file);
      return { freed, isDone: isBare && (file.discarded || !hasSuggestions) };
    });
    yield step.freed;
    ({ isDone } = step);
  }
}
