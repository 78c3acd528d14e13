import type { Content, Reference } from '../../model/content.ts';
import type { Version } from '../../model/files.ts';
import { discardedObject } from '../../rules/objects.ts';
import { forContent, negated } from '../../rules/quota.ts';
import { addUsage } from '../../store/counters.ts';
import type { Stored } from '../../store/items.ts';
import { type Key, keys } from '../../store/keys.ts';
import { getMany } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { erase, overwrite, remove, replace, stillAbsent } from '../../store/write.ts';

export interface Freed {
  readonly versions: number;
  readonly bytes: number;
  /** Discarded, and still to be deleted from the bucket. */
  readonly objectKeys: readonly string[];
}

export const NOTHING_FREED: Freed = { versions: 0, bytes: 0, objectKeys: [] };

export function sumOfFreed(parts: readonly Freed[]): Freed {
  return {
    versions: parts.reduce((sum, { versions }) => sum + versions, 0),
    bytes: parts.reduce((sum, { bytes }) => sum + bytes, 0),
    objectKeys: parts.flatMap(({ objectKeys }) => objectKeys),
  };
}

export type VersionAddress = Omit<Reference, 'kind' | 'expiresAtMs'>;

/** What releasing a version reads. */
export const keysOfHold = (version: VersionAddress): Key<Reference | Content>[] => [
  keys.reference(version),
  keys.content(version.owner, version.sha256),
];

async function readHolds(
  work: UnitOfWork,
  versions: readonly VersionAddress[],
): Promise<[Stored<Reference>[], Stored<Content>[]]> {
  const found = await getMany(versions.flatMap(keysOfHold), work);
  return [found.filter((item) => item.kind === 'reference'), found.filter((item) => item.kind === 'content')];
}

/**
 * The one way out for versions, whether deleted, pruned or taken by the TTL. Removing a reference is
 * conditional, so its content and quota are released once however often this runs.
 */
function letGo(
  work: UnitOfWork,
  owner: string,
  references: readonly Stored<Reference>[],
  contents: readonly Stored<Content>[],
): Freed {
  work.add(references.map(remove));
  let bytes = 0;
  const objectKeys: string[] = [];
  for (const sha256 of new Set(references.map((reference) => reference.sha256))) {
    const content = contents.find((each) => each.sha256 === sha256);
    const released = references.filter((reference) => reference.sha256 === sha256).length;
    if (!content) {
      work.add(stillAbsent(keys.content(owner, sha256)));
    } else if (released < content.references) {
      work.add(replace(content, { ...content, references: content.references - released }));
    } else {
      // A revert or re-upload that read this content loses to the removal, or the removal to it.
      work.add(remove(content), overwrite(discardedObject(content.objectKey)));
      bytes += content.size;
      objectKeys.push(content.objectKey);
    }
  }
  work.add(addUsage(owner, negated(forContent(bytes))));
  return { versions: references.length, bytes, objectKeys };
}

/** Deletes versions that were read, also one that has lost its reference. */
export async function deleteVersions(
  work: UnitOfWork,
  owner: string,
  versions: readonly Stored<Version>[],
): Promise<Freed> {
  const [references, contents] = await readHolds(work, versions);
  const referenced = new Set(references.map((reference) => keys.reference(reference).sk));
  const unseen = versions.map(keys.reference).filter(({ sk }) => !referenced.has(sk));
  work.add(versions.map(remove), unseen.map(stillAbsent));
  return letGo(work, owner, references, contents);
}

/** `isWanted` judges each version by its reference as that stands now, and not as some event or index last saw it. */
export async function releaseVersions(
  work: UnitOfWork,
  owner: string,
  versions: readonly VersionAddress[],
  isWanted: (reference: Reference) => boolean,
): Promise<Freed> {
  const [found, contents] = await readHolds(work, versions);
  const references = found.filter(isWanted);
  work.add(references.map(({ fileId, versionNumber }) => erase(keys.version(fileId, versionNumber))));
  return letGo(work, owner, references, contents);
}
