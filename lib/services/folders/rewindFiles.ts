import type { RewindAction } from '../../contract/enums.ts';
import { ApiError } from '../../contract/errors.ts';
import type { Entity } from '../../model/entity.ts';
import type { FileHead, FileSummary, Version } from '../../model/files.ts';
import type { Folder } from '../../model/folders.ts';
import { outlasts } from '../../rules/expiry.ts';
import { isPublished, isWithheld } from '../../rules/link.ts';
import { grantExpiry } from '../../rules/retention.ts';
import { isLive } from '../../rules/timeline.ts';
import { Conflict } from '../../store/failures.ts';
import type { Stored } from '../../store/items.ts';
import { type Key, keys } from '../../store/keys.ts';
import { get, getMany } from '../../store/read.ts';
import { commitTogether, type Plan } from '../../store/together.ts';
import type { Write } from '../../store/write.ts';
import { settings } from '../config.ts';
import { planVersion } from '../files/addVersion.ts';
import { findContenders, findLatest } from '../files/contenders.ts';
import { openFolder, saveFile } from '../files/head.ts';
import { arrivalKeys, planArrival } from '../files/paths.ts';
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
async function planReturn(old: Stored<FileHead>, then: Version, nowMs: number): Promise<Write[]> {
  const file = { ...old, trash: null };
  if (await staysAs(old, then, nowMs)) return saveFile(old, file);
  const known = await get(keys.content(old.owner, then.sha256));
  if (!known) throw new Conflict('A version was released while it was being brought back.');
  const { filename, mimeType, scan, modifiedAtMs } = then;
  const { writes } = await planVersion({
    ...{ old, known, nowMs, modifiedAtMs },
    file: isWithheld(old, then) ? { ...file, withheldThrough: old.lastVersionNumber + 1 } : file,
    bytes: { ...known, filename, mimeType, scan },
    createdBy: old.owner,
    expiry: null,
    mayLengthenLink: false,
    isDraft: !isPublished(old, then),
  });
  return writes;
}

/** Judges the file afresh by its head, since its row was read some time ago. */
async function planRewind(
  { folderId, owner }: Folder,
  fileId: string,
  atMs: number,
): Promise<Plan<RewindAction | undefined>> {
  const { folder, nowMs } = await openFolder(folderId, owner, 'manage');
  const file = await get(keys.file(fileId));
  if (file?.place?.folderId !== folderId) return { result: undefined, writes: [] };
  const [then] = await statesAt([file], folderId, atMs);
  const result = await actionFor(file, then, nowMs);
  if (result === 'trashed') return { result, writes: saveFile(file, { ...file, trash: trashingAt(nowMs) }) };
  if (result === undefined || typeof then !== 'object') return { result, writes: [] };
  try {
    const arrival = file.trash ? await planArrival(folder, file.place.path, fileId) : [];
    return { result, writes: [...(await planReturn(file, then, nowMs)), ...arrival] };
  } catch (error) {
    // A file that was moved since stands in its way, and moves are not undone.
    if (error instanceof ApiError && error.code === 'PATH_TAKEN')
      return { result: 'unrecoverable', writes: [] };
    throw error;
  }
}

async function readAhead({ folderId }: Folder, fileIds: readonly string[], atMs: number): Promise<void> {
  const [files] = await Promise.all([getMany(fileIds.map(keys.file)), get(keys.folder(folderId))]);
  const states = await statesAt(files, folderId, atMs);
  const wanted = files.flatMap(({ owner, place, trash }, index): Key<Entity>[] => {
    const then = states[index];
    if (typeof then !== 'object') return [];
    return [keys.content(owner, then.sha256), ...(trash && place ? arrivalKeys(place) : [])];
  });
  await getMany(wanted);
}

/** Brings files back to how they stood, many in each transaction, and tells what became of each. */
export function rewindFiles(
  folder: Folder,
  fileIds: readonly string[],
  atMs: number,
): Promise<(RewindAction | undefined)[]> {
  return commitTogether({
    changes: fileIds,
    readAhead: (waiting) => readAhead(folder, waiting, atMs),
    plan: (fileId) => planRewind(folder, fileId, atMs),
  });
}
