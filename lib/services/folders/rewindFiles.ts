import type { RewindAction } from '../../contract/enums.ts';
import { ApiError } from '../../contract/errors.ts';
import type { Entity } from '../../model/entity.ts';
import type { FileHead, FileSummary, Version } from '../../model/files.ts';
import type { User } from '../../model/principals.ts';
import { outlasts } from '../../rules/expiry.ts';
import { isPublished, isWithheld } from '../../rules/link.ts';
import { grantExpiry } from '../../rules/retention.ts';
import { isLive } from '../../rules/timeline.ts';
import { Conflict } from '../../store/failures.ts';
import type { Stored } from '../../store/items.ts';
import { type Key, keys } from '../../store/keys.ts';
import { get, getMany } from '../../store/read.ts';
import { transactAll } from '../../store/transact.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { settings } from '../config.ts';
import { addVersion } from '../files/addVersion.ts';
import { findContenders, findLatest } from '../files/contenders.ts';
import { openFolder, saveFile } from '../files/head.ts';
import { keysToOccupy, occupyPath } from '../files/paths.ts';
import { type State, statesAt } from './asItWas.ts';
import { trashingAt } from './trash.ts';

/** Whether the file has the bytes of `then`, and no expiry will bring back other bytes that came after them. */
async function staysAs(file: FileSummary, then: Version, nowMs: number): Promise<boolean> {
  const latest = await findLatest(file, nowMs);
  if (latest?.sha256 !== then.sha256) return false;
  // Another copy would not be allowed to live longer.
  if (!outlasts(grantExpiry(null, latest, settings().retention), latest.expiresAtMs)) return true;
  return (await findContenders(file, nowMs)).every(
    ({ versionNumber, sha256 }) => versionNumber < then.versionNumber || sha256 === then.sha256,
  );
}

export async function actionFor(
  file: FileSummary,
  then: State,
  nowMs: number,
): Promise<RewindAction | undefined> {
  if (!isLive(file, nowMs)) return undefined;
  if (then === undefined) return file.trash ? undefined : 'trashed';
  if (then === 'unrecoverable') return then;
  if (file.trash) return 'restored';
  return (await staysAs(file, then, nowMs)) ? undefined : 'reverted';
}

/** A revert by hand publishes what it brings back. One among thousands must not show a draft to strangers. */
async function bringBack(
  work: UnitOfWork,
  old: Stored<FileHead>,
  then: Version,
  nowMs: number,
): Promise<void> {
  const file = { ...old, trash: null };
  // For a file in use, `actionFor` has found that it does not stay.
  if (old.trash && (await staysAs(old, then, nowMs))) {
    work.add(saveFile(old, file));
    return;
  }
  const known = await get(keys.content(old.owner, then.sha256), work);
  if (!known) throw new Conflict('A version was released while it was being brought back.');
  const { filename, mimeType, scan } = then;
  await addVersion(work, {
    old,
    known,
    nowMs,
    attributes: then,
    file: isWithheld(old, then) ? { ...file, withheldThrough: old.lastVersionNumber + 1 } : file,
    bytes: { ...known, filename, mimeType, scan },
    createdBy: old.owner,
    expiry: null,
    mayLengthenLink: false,
    isDraft: !isPublished(old, then),
  });
}

/** Judges the file again by its head, since its row was read some time ago. */
async function rewindFile(
  work: UnitOfWork,
  folderId: string,
  owner: User,
  fileId: string,
  atMs: number,
): Promise<RewindAction | undefined> {
  const { folder, nowMs } = await openFolder(folderId, owner, 'manage', work);
  const file = await get(keys.file(fileId), work);
  if (file?.place?.folderId !== folderId) return undefined;
  const [then] = await statesAt([file], folderId, atMs, work);
  const action = await actionFor(file, then, nowMs);
  if (action === 'trashed') work.add(saveFile(file, { ...file, trash: trashingAt(nowMs) }));
  if (action === undefined || typeof then !== 'object') return action;
  try {
    if (file.trash) work.add(await occupyPath(work, folder, file.place.path, fileId));
  } catch (error) {
    // A file that was moved since stands in its way, and moves are not undone.
    if (error instanceof ApiError && error.code === 'PATH_TAKEN') return 'unrecoverable';
    throw error;
  }
  await bringBack(work, file, then, nowMs);
  return action;
}

async function prefetch(
  work: UnitOfWork,
  folderId: string,
  fileIds: readonly string[],
  atMs: number,
): Promise<void> {
  const [files] = await Promise.all([
    getMany(fileIds.map(keys.file), work),
    get(keys.folder(folderId), work),
  ]);
  const states = await statesAt(files, folderId, atMs, work);
  const wanted = files.flatMap(({ owner, place, trash }, index): Key<Entity>[] => {
    const then = states[index];
    if (typeof then !== 'object') return [];
    return [keys.content(owner, then.sha256), ...(trash && place ? keysToOccupy(place) : [])];
  });
  await getMany(wanted, work);
}

/** Brings files back to how they stood, many in each transaction, and tells what became of each. */
export function rewindFiles(
  folderId: string,
  owner: User,
  fileIds: readonly string[],
  atMs: number,
): Promise<(RewindAction | undefined)[]> {
  return transactAll({
    changes: fileIds,
    prefetch: (work, waiting) => prefetch(work, folderId, waiting, atMs),
    decide: (work, fileId) => rewindFile(work, folderId, owner, fileId, atMs),
  });
}
