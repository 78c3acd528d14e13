import type { Content, StoredObject } from '../../model/content.ts';
import type { Suggestion } from '../../model/sharing.ts';
import type { Upload } from '../../model/uploads.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { discardedObject } from '../../rules/objects.ts';
import { keys } from '../../store/keys.ts';
import { abortMultipart } from '../../store/multipart.ts';
import { deleteObject, objectSize } from '../../store/objects.ts';
import { get } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { create, erase, replace } from '../../store/write.ts';
import { deletePictures } from './pictures.ts';

/** The record goes last, so that a failure in between leaves it for prune. */
export async function deleteDiscarded(objectKey: string): Promise<void> {
  await Promise.all([deleteObject(objectKey), deletePictures(objectKey)]);
  await transact((work) => work.add(erase(keys.object(objectKey))));
}

/** Gives the record of an object that nothing holds. A staged one is discarded first, which beats or loses to its commit. */
function discardIfUnheld(objectKey: string, dueByMs: number): Promise<StoredObject | undefined> {
  return transact(async (work) => {
    const object = await get(keys.object(objectKey));
    if (!object || !hasExpired(object.discardAtMs, dueByMs)) return undefined;
    if (!object.discarded) work.add(replace(object, discardedObject(objectKey)));
    return object;
  });
}

export async function deleteStaged(objectKey: string): Promise<void> {
  if (await discardIfUnheld(objectKey, Infinity)) await deleteDiscarded(objectKey);
}

export async function deleteIfDue(objectKey: string): Promise<void> {
  const object = await discardIfUnheld(objectKey, Date.now());
  if (object?.multipartId) await abortMultipart(objectKey, object.multipartId);
  if (object) await deleteDiscarded(objectKey);
}

/** A second witness, for a table that has lost the object's record or is only half restored. */
async function isInUse({ outcome }: Upload, objectKey: string): Promise<boolean> {
  if (outcome.status !== 'ready') return false;
  const { result } = outcome;
  const holder =
    result.kind === 'version'
      ? keys.content(result.owner, result.sha256)
      : keys.suggestion(result.fileId, result.suggestionId);
  return (await get<Content | Suggestion>(holder))?.objectKey === objectKey;
}

/** For an object that has no record, and whose upload, if it has one, is finished. */
export async function isStray(objectKey: string, upload: Upload | undefined): Promise<boolean> {
  return (await objectSize(objectKey)) !== undefined && !(upload && (await isInUse(upload, objectKey)));
}

/**
 * Deletes the object of a finished or forgotten upload if nothing holds it, and tells whether it did. Not
 * finding its record proves nothing, as a commit may be half applied. Being able to write that record does.
 */
export async function deleteIfStray(objectKey: string, upload: Upload | undefined): Promise<boolean> {
  const isDiscarded = await transact(async (work) => {
    const object = await get(keys.object(objectKey));
    if (object) return object.discarded;
    if (!(await isStray(objectKey, upload))) return false;
    work.add(create(discardedObject(objectKey)));
    return true;
  });
  if (isDiscarded) await deleteDiscarded(objectKey);
  return isDiscarded;
}
