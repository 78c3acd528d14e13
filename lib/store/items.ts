import { randomBytes } from 'node:crypto';
import { TABLE } from '../contract/environment.ts';
import { LIFETIMES_MS } from '../contract/limits.ts';
import type { Entity } from '../model/entity.ts';
import { sooner } from '../rules/expiry.ts';
import { listedUntil } from '../rules/requests.ts';
import { sha256Hex } from '../rules/secrets/ids.ts';
import { fileEndsAt } from '../rules/timeline.ts';
import { fromFormat1 } from './format1.ts';
import { fromFormat2 } from './format2.ts';
import { type Key, keys } from './keys.ts';

export const FORMAT = 3;

/** The index of what is due is spread over this many keys, so that no one of them takes every user's writes. */
export const DUE_SHARDS = Array.from({ length: 16 }, (_, shard) => shard.toString(16));

/** A symbol, so that it is never written as part of an entity that is kept inside another. */
export const REVISION = Symbol('revision');

/** An entity as it was read. Writing it back is conditional on its revision. */
export type Stored<T> = T & { readonly [REVISION]: string };

export type Item = Record<string, unknown>;

interface Placement {
  readonly key: Key<Entity>;
  /** When prune must act on the item. */
  readonly dueAtMs?: number | null;
  /** When DynamoDB may delete it unasked. */
  readonly ttlAtMs?: number | null;
}

export function placementOf(entity: Entity): Placement {
  switch (entity.kind) {
    case 'account':
    case 'usage':
    case 'directory':
      return { key: keys[entity.kind](entity.username) };
    case 'token':
      return { key: keys.token(entity.hash) };
    case 'session':
      return { key: keys.session(entity.hash), ttlAtMs: entity.expiresAtMs };
    case 'file': {
      const { fileId, discarded, trash } = entity;
      const purgeAtMs = trash && (trash.heldUntilMs ?? trash.purgeAtMs);
      return { key: keys.file(fileId), dueAtMs: discarded ? 0 : sooner(fileEndsAt(entity), purgeAtMs) };
    }
    case 'listing':
      return { key: keys.listing(entity) };
    case 'folder':
      return { key: keys.folder(entity.folderId), dueAtMs: entity.discarded ? 0 : entity.trash?.purgeAtMs };
    case 'membership':
      return { key: keys.membership(entity.username, entity) };
    case 'folderName':
      return { key: keys.folderName(entity.owner, entity.name) };
    case 'entry':
      return {
        key: entity.trash?.isDisplaced
          ? keys.displacedEntry(entity.place, entity.fileId)
          : keys.entry(entity.place),
      };
    case 'directoryMark':
      return { key: keys.directoryMark(entity) };
    case 'past':
      return { key: keys.past(entity.fileId, entity.page) };
    case 'history':
      return { key: keys.history(entity.folderId), dueAtMs: entity.upgrade ? 0 : entity.review?.dueAtMs };
    case 'totals':
      return { key: keys.totals(entity.folderId) };
    case 'change':
      return { key: keys.change(entity.folderId, entity.changeId) };
    case 'span':
      return { key: keys.span(entity) };
    case 'snapshot':
      return { key: keys.snapshot(entity.folderId, entity.snapshotId) };
    case 'copy':
      return { key: keys.copy(entity.folderId, entity.originalId) };
    case 'formerPlace':
      return { key: keys.formerPlace(entity) };
    case 'trashedFile':
      return { key: keys.trashed(entity.owner, entity.trash, entity.fileId) };
    case 'trashedFolder':
      return { key: keys.trashed(entity.owner, entity.trash, entity.folderId) };
    case 'downloads':
      return { key: keys.downloads(entity.fileId) };
    case 'share':
      return { key: keys.share(entity.username, entity) };
    case 'awaiting':
      return { key: keys.awaiting(entity.owner, entity.fileId), ttlAtMs: entity.expiresAtMs };
    case 'request':
      return { key: keys.request(entity.requestId), ttlAtMs: listedUntil(entity) };
    case 'requestRow':
      return { key: keys.requestRow(entity), ttlAtMs: listedUntil(entity) };
    case 'wrongPasswords':
      return {
        key: keys.wrongPasswords(entity.fileId, entity.addressHash),
        ttlAtMs: Math.max(...entity.triedAtMs) + LIFETIMES_MS.wrongPassword,
      };
    case 'countedDownload':
      return { key: keys.countedDownload(entity.fileId, entity.downloadHash), ttlAtMs: entity.expiresAtMs };
    case 'version':
      return { key: keys.version(entity.fileId, entity.versionNumber), ttlAtMs: entity.expiresAtMs };
    case 'reference':
      return { key: keys.reference(entity), dueAtMs: entity.expiresAtMs };
    case 'content':
      return { key: keys.content(entity.owner, entity.sha256) };
    case 'object':
      return { key: keys.object(entity.objectKey), dueAtMs: entity.discardAtMs };
    case 'pictures':
      return { key: keys.pictures(entity.objectKey), dueAtMs: entity.reviewAtMs };
    case 'backfill':
      return { key: keys.backfill() };
    case 'suggestion':
      return { key: keys.suggestion(entity.fileId, entity.suggestionId), dueAtMs: entity.expiresAtMs };
    case 'claim':
      return { key: keys.claim(entity.username, entity.claimId) };
    case 'upload':
      // Without a transfer there is nothing in the bucket to look after, and the TTL deletes for free.
      return {
        key: keys.upload(entity.uploadId),
        [entity.transfer ? 'dueAtMs' : 'ttlAtMs']: entity.reviewAtMs,
      };
    case 'idempotency':
      return { key: keys.idempotency(entity.username, entity.keyHash), ttlAtMs: entity.expiresAtMs };
  }
}

/** Random and not a counter, so that an item that was deleted and made again is never taken for the old one. */
export function newRevision(): string {
  return randomBytes(9).toString('base64url');
}

export function toItem(entity: Entity, revision: string): Item {
  const { key, dueAtMs, ttlAtMs } = placementOf(entity);
  const item: Item = { ...entity, ...key, format: FORMAT, revision };
  if (typeof ttlAtMs === 'number') item[TABLE.ttlAttribute] = Math.ceil(ttlAtMs / 1000);
  if (typeof dueAtMs === 'number') {
    // By partition, so that one owner's references come due together and share transactions.
    item[TABLE.dueIndex.partitionKey] = sha256Hex(key.pk).charAt(0);
    item[TABLE.dueIndex.sortKey] = dueAtMs;
  }
  return item;
}

const BOOKKEEPING = new Set<string>([
  TABLE.partitionKey,
  TABLE.sortKey,
  TABLE.ttlAttribute,
  TABLE.dueIndex.partitionKey,
  TABLE.dueIndex.sortKey,
  'format',
  'revision',
]);

export function fromItem<T>(item: Item): Stored<T> {
  if (item.format !== FORMAT && item.format !== 2 && item.format !== 1) {
    throw new Error(
      `An item has format ${String(item.format)} and this release reads up to ${FORMAT}. Deploy a newer one.`,
    );
  }
  const entity: Record<string | symbol, unknown> = { [REVISION]: item.revision };
  for (const name in item) if (!BOOKKEEPING.has(name)) entity[name] = item[name];
  if (item.format === FORMAT) return entity as Stored<T>;
  const older = entity as unknown as Entity;
  return fromFormat2(item.format === 1 ? fromFormat1(older) : older) as unknown as Stored<T>;
}
