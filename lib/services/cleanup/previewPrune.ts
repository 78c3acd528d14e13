import type { PruneReport } from '../../contract/admin/responses.ts';
import type { Reference } from '../../model/content.ts';
import type { Entity } from '../../model/entity.ts';
import type { Version } from '../../model/files.ts';
import type { Suggestion } from '../../model/sharing.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { isLive } from '../../rules/timeline.ts';
import { DUE_SHARDS } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { objectSize } from '../../store/objects.ts';
import { get, getMany, query, queryAll } from '../../store/read.ts';
import { dueEntities } from './due.ts';
import { findDoomed } from './previewKeep.ts';
import { findHold } from './purgeFile.ts';
import { hasNoTriesLeft } from './reviewUpload.ts';

async function doomedWith(entity: Entity, deadlineMs: number): Promise<(Reference | Version | Suggestion)[]> {
  if (entity.kind === 'reference' || entity.kind === 'suggestion') return [entity];
  if (entity.kind === 'folder') {
    const doomed: Awaited<ReturnType<typeof doomedWith>> = [];
    for await (const entry of query(ranges.entries(entity.folderId)))
      doomed.push(...(await doomedWith(entry, deadlineMs)));
    return doomed;
  }
  if (entity.kind === 'history') {
    const folder = await get(keys.folder(entity.folderId));
    return folder && !folder.discarded ? (await findDoomed(entity, folder.keep, deadlineMs)).versions : [];
  }
  if (entity.kind !== 'file' && entity.kind !== 'entry') return [];
  const isHeld =
    entity.kind === 'file' &&
    isLive(entity, Date.now()) &&
    (await findHold(entity, Date.now())).heldUntilMs !== undefined;
  if (isHeld) return [];
  const suggestions = entity.waitingSuggestions > 0 ? await queryAll(ranges.suggestions(entity.fileId)) : [];
  return [...(await queryAll(ranges.versions(entity.fileId))), ...suggestions];
}

async function isAbandoned(entity: Entity, nowMs: number): Promise<boolean> {
  if (entity.kind !== 'upload' || entity.outcome.status !== 'pending' || !entity.transfer) return false;
  if (hasNoTriesLeft(entity)) return true;
  return (
    hasExpired(entity.transfer.abandonAtMs, nowMs) &&
    (await objectSize(entity.transfer.objectKey)) === undefined
  );
}

/** Content is freed only where all its references go. */
async function freedBytes(versions: readonly (Reference | Version)[]): Promise<number> {
  const released = new Map<string, number>();
  for (const { owner, sha256 } of versions)
    released.set(`${owner} ${sha256}`, (released.get(`${owner} ${sha256}`) ?? 0) + 1);
  const contents = await getMany(versions.map(({ owner, sha256 }) => keys.content(owner, sha256)));
  return contents
    .filter(({ owner, sha256, references }) => released.get(`${owner} ${sha256}`) === references)
    .reduce((total, { size }) => total + size, 0);
}

/** Works out what `prune` would report, and writes nothing. */
export async function previewPrune(deadlineMs: number): Promise<PruneReport> {
  const nowMs = Date.now();
  // A version can be due both by itself and with its file.
  const versions = new Map<string, Reference | Version>();
  const suggestions = new Map<string, number>();
  const report = { uploads: 0, more: false };

  const previewShard = async (shard: string): Promise<void> => {
    for await (const due of dueEntities(shard, nowMs)) {
      for (const entity of due) {
        report.more ||= Date.now() >= deadlineMs;
        if (report.more) return;
        if (await isAbandoned(entity, nowMs)) report.uploads++;
        for (const doomed of await doomedWith(entity, deadlineMs)) {
          if (doomed.kind === 'suggestion') suggestions.set(doomed.suggestionId, doomed.size);
          else versions.set(`${doomed.fileId} ${doomed.versionNumber}`, doomed);
        }
      }
    }
  };
  await Promise.all(DUE_SHARDS.map(previewShard));
  const bytes = [...suggestions.values()].reduce(
    (total, size) => total + size,
    await freedBytes([...versions.values()]),
  );
  return { versions: versions.size, bytes, ...report };
}
