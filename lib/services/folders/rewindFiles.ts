import { isDeepStrictEqual } from 'node:util';
import type { RewindAction } from '../../contract/enums.ts';
import { ApiError } from '../../contract/errors.ts';
import type { Entity } from '../../model/entity.ts';
import type { Entry, FileHead, Version } from '../../model/files.ts';
import type { Place } from '../../model/folders.ts';
import { isPublished, isWithheld } from '../../rules/link.ts';
import { blankFile } from '../../rules/newFile.ts';
import { newId, sha256Hex } from '../../rules/secrets/ids.ts';
import { isInUse } from '../../rules/timeline.ts';
import { Conflict } from '../../store/failures.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { get, getMany } from '../../store/read.ts';
import { transactAll } from '../../store/transact.ts';
import { UnitOfWork } from '../../store/unitOfWork.ts';
import { replace, stillAbsent } from '../../store/write.ts';
import { addVersion } from '../files/addVersion.ts';
import { openFolder } from '../files/head.ts';
import { findBlockers, keysToTake, takePath } from '../files/paths.ts';
import { saveFile } from '../files/save.ts';
import { belongs, planStep, type Rewinding, type Step, type Wanted } from './rewindPlan.ts';
import { trashingAt } from './trash.ts';

// A rewind's writes. Each is planned again by the file's head as it stands, since the row or span that led to it
// was read some time ago.

/** What protects the original protects its copy. Its link is not open, and nobody else has a role on it. */
function blankCopy({ fileId, owner, passwordHash, maxDownloads, expiresAtMs }: FileHead): FileHead {
  return {
    ...blankFile(newId(), owner, Date.now()),
    passwordHash,
    maxDownloads,
    expiresAtMs,
    copyOf: fileId,
  };
}

/** A revert by hand publishes what it brings back. One among thousands must not show a draft to strangers. */
async function addVersionFromThen(
  work: UnitOfWork,
  old: Stored<FileHead> | undefined,
  file: FileHead,
  original: FileHead,
  then: Version,
): Promise<void> {
  const known = await get(keys.content(file.owner, then.sha256), work);
  if (!known) throw new Conflict('A version was released while it was being brought back.');
  const { filename, mimeType, scan } = then;
  await addVersion(work, {
    old,
    known,
    nowMs: Date.now(),
    attributes: then,
    file: isWithheld(original, then) ? { ...file, withheldThrough: file.lastVersionNumber + 1 } : file,
    bytes: { ...known, filename, mimeType, scan },
    createdBy: file.owner,
    expiry: null,
    mayLengthenLink: false,
    isDraft: file.fileId !== original.fileId || !isPublished(original, then),
    isRestore: true,
  });
}

export interface Done {
  readonly id: string;
  readonly path: string;
  readonly actions: readonly RewindAction[];
}

async function bringBack(work: UnitOfWork, rewinding: Rewinding, past: Wanted): Promise<Done> {
  const { folderId, owner } = rewinding;
  const { folder } = await openFolder(folderId, owner, 'manage', work);
  const { place, fileId } = past;
  const original = await get(keys.file(fileId), work);
  const content = past.state === 'kept' ? keys.content(folder.owner, past.version.sha256) : undefined;
  const isGone = content !== undefined && !(await get(content, work));
  if (isGone) work.add(stillAbsent(content));
  const wanted: Wanted = isGone ? { ...past, state: 'unrecoverable' } : past;
  const { file: old, actions, arrives, needsVersion } = await planStep(work, rewinding, wanted, original);
  if (!original || !(arrives || needsVersion)) return { id: fileId, path: place.path, actions };

  const file = { ...(old ?? blankCopy(original)), place, trash: null };
  try {
    if (arrives) work.add(await takePath(work, folder, place.path, file.fileId));
  } catch (error) {
    // Someone has put a file in its way since the way was cleared.
    if (!(error instanceof ApiError) || error.code !== 'PATH_TAKEN') throw error;
    return { id: fileId, path: place.path, actions: ['unrecoverable'] };
  }
  if (!old) {
    const copy = await get(keys.copy(folderId, fileId), work);
    work.add(replace(copy, { kind: 'copy', folderId, originalId: fileId, fileId: file.fileId }));
  }
  if (needsVersion && wanted.state === 'kept')
    await addVersionFromThen(work, old, file, original, wanted.version);
  else work.add(saveFile(old, file, { by: owner.username }));
  return { id: file.fileId, path: place.path, actions };
}

/** Moves the files that stand in the way to the top of the folder. Each is taken from there by its own step. */
async function moveAside({ folderId, owner }: Rewinding, blockers: readonly Entry[]): Promise<void> {
  const placeFor = (fileId: string): Place => ({
    folderId,
    path: `.rewinding-${sha256Hex(fileId).slice(0, 12)}`,
  });
  await transactAll({
    changes: [...new Map(blockers.map((entry) => [entry.fileId, entry])).values()],
    prefetch: (work, waiting) =>
      getMany<Entity>(
        waiting.flatMap(({ fileId }) => [keys.file(fileId), ...keysToTake(placeFor(fileId))]),
        work,
      ),
    async decide(work, { fileId, place: from }) {
      const { folder, nowMs } = await openFolder(folderId, owner, 'manage', work);
      const file = await get(keys.file(fileId), work);
      if (!file || !isInUse(file, nowMs) || !isDeepStrictEqual(file.place, from)) return;
      const place = placeFor(fileId);
      work.add(
        await takePath(work, folder, place.path, fileId),
        saveFile(file, { ...file, place }, { by: owner.username, isAside: true }),
      );
    },
  });
}

/** Brings files back to how they stood, many in each transaction, and tells what became of each. */
export async function bringAllBack(
  rewinding: Rewinding,
  steps: readonly (Step & { readonly wanted: Wanted })[],
): Promise<Done[]> {
  const arriving = steps.filter(({ arrives }) => arrives);
  const reads = new UnitOfWork();
  await getMany(
    arriving.flatMap(({ wanted }) => keysToTake(wanted.place)),
    reads,
  );
  const blockers = await Promise.all(
    arriving.map(({ wanted, file }) => findBlockers(reads, wanted.place, file?.fileId ?? '')),
  );
  // A file that has come since the first pass has no step of its own, and would be left aside.
  const misplaced = await Promise.all(
    blockers.flat().map(async (entry) => ((await belongs(entry, rewinding)) ? [entry] : [])),
  );
  await moveAside(rewinding, misplaced.flat());

  return transactAll({
    changes: steps,
    prefetch: (work, waiting) =>
      getMany<Entity>(
        waiting.flatMap(({ wanted, arrives }) => [
          keys.folder(rewinding.folderId),
          keys.file(wanted.fileId),
          ...(wanted.state === 'kept' ? [keys.content(wanted.file.owner, wanted.version.sha256)] : []),
          ...(arrives ? keysToTake(wanted.place) : []),
        ]),
        work,
      ),
    decide: (work, { wanted }) => bringBack(work, rewinding, wanted),
  });
}

/** Trashes files that were not in the folder then. */
export function trashAll({ folderId, owner }: Rewinding, entries: readonly Entry[]): Promise<Done[]> {
  const by = owner.username;
  return transactAll({
    changes: entries,
    prefetch: (work, waiting) =>
      getMany<Entity>([keys.folder(folderId), ...waiting.map(({ fileId }) => keys.file(fileId))], work),
    async decide(work, { fileId: id, place: { path } }): Promise<Done> {
      const { nowMs } = await openFolder(folderId, owner, 'manage', work);
      const file = await get(keys.file(id), work);
      if (file?.place?.folderId !== folderId || !isInUse(file, nowMs)) return { id, path, actions: [] };
      work.add(saveFile(file, { ...file, trash: trashingAt(nowMs, by) }, { by }));
      return { id, path: file.place.path, actions: ['trashed'] };
    },
  });
}
