import type { Entity } from '../../model/entity.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { isLive, liveContender } from '../../rules/timeline.ts';
import { withoutBytes } from '../../rules/versions.ts';
import { keys } from '../../store/keys.ts';
import { get, getMany } from '../../store/read.ts';
import { transactAll } from '../../store/transact.ts';
import {
  type Freed,
  keysOfHold,
  releaseVersions,
  sumOfFreed,
  type VersionAddress,
} from '../content/release.ts';
import { rebuildTimeline } from '../files/contenders.ts';
import { saveFile } from '../files/save.ts';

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

/** Releases those of the versions that really have expired. The write of a head records what that did to its folder. */
export async function releaseExpired(versions: readonly VersionAddress[]): Promise<Freed> {
  const nowMs = Date.now();
  await refreshTimelines(
    versions.map(({ fileId }) => fileId),
    nowMs,
  );
  const released = await transactAll({
    changes: versions,
    prefetch: (work, waiting) =>
      getMany<Entity>(
        waiting.flatMap((each) => [keys.file(each.fileId), ...keysOfHold(each)]),
        work,
      ),
    async decide(work, version) {
      const { owner, fileId, sha256 } = version;
      const [file, content] = await Promise.all([
        get(keys.file(fileId), work),
        get(keys.content(owner, sha256), work),
      ]);
      const freed = await releaseVersions(work, owner, [version], ({ expiresAtMs }) =>
        hasExpired(expiresAtMs, nowMs),
      );
      if (freed.versions > 0 && file && isLive(file, nowMs))
        work.add(saveFile(file, withoutBytes(file, content?.size ?? 0)));
      return freed;
    },
  });
  return sumOfFreed(released);
}
