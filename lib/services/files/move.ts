import { assertAllowedType } from '../../checks/denyList.ts';
import { ApiError } from '../../contract/errors.ts';
import type { FileChanges } from '../../contract/files/requests.ts';
import type { FileHead } from '../../model/files.ts';
import type { User } from '../../model/principals.ts';
import { readTypedName } from '../../rules/text/names.ts';
import { isSamePath, lastSegment, readPath } from '../../rules/text/paths.ts';
import { nameGivenBy } from '../../rules/versions.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { settings } from '../config.ts';
import { type OpenedFile, openFolder, stillEntitled } from './head.ts';
import { takePath } from './paths.ts';
import { nameOf } from './view.ts';

type Move = Pick<FileHead, 'name' | 'place'>;

/** A name that the file already has was let in once, perhaps under someone's `anyType`. */
export function assertAllowedName(name: string, opened: OpenedFile, { anyType }: User): void {
  if (name !== nameOf(opened) && !anyType) assertAllowedType(name, null, settings().denyList);
}

/** In a folder, a file's name is the end of its path, so a new name is a move too. */
function wantedPath(opened: OpenedFile, { folderId, path, name }: FileChanges): string {
  const { place } = opened.file;
  const stays = place !== null && (folderId === undefined || folderId === place.folderId);
  const current = stays ? place.path : nameOf(opened);
  if (path !== undefined && path !== current) return readPath(path);
  if (name === undefined) return readPath(current);
  return readPath(current.replace(/[^/]*$/, () => readTypedName(name ?? nameGivenBy(opened.latest))));
}

function outsideFolders(opened: OpenedFile, { path, name }: FileChanges, principal: User): Move {
  const { file, latest } = opened;
  if (path !== undefined && path !== file.place?.path)
    throw new ApiError('INVALID_PATH', 'Only a file in a folder has a path. Give a folderId too.');
  const leftName = file.place && nameOf(opened) !== nameGivenBy(latest) ? nameOf(opened) : file.name;
  const chosen = name === undefined ? leftName : name === null ? null : readTypedName(name);
  if (chosen !== null) assertAllowedName(chosen, opened, principal);
  return { name: chosen, place: null };
}

/** Works out the name and the place that a PATCH gives a file. Only its owner takes it to another folder. */
export async function move(
  work: UnitOfWork,
  opened: OpenedFile,
  requested: FileChanges,
  principal: User,
): Promise<Move> {
  const { fileId, place } = opened.file;
  const { folderId = place?.folderId ?? null } = requested;
  const changesFolder = folderId !== (place?.folderId ?? null);
  if (changesFolder && opened.role !== 'OWNER')
    throw new ApiError('FORBIDDEN', 'Only the owner can move a file into or out of a folder.');
  if (folderId === null) return outsideFolders(opened, requested, principal);

  const path = wantedPath(opened, requested);
  const changes = { name: null, place: { folderId, path } };
  if (!changesFolder && isSamePath(path, place?.path ?? '')) {
    work.add(stillEntitled(opened));
    return changes;
  }
  assertAllowedName(lastSegment(path), opened, principal);
  const folder =
    opened.folder?.folderId === folderId
      ? opened.folder
      : (await openFolder(folderId, principal, 'manage')).folder;
  work.add(await takePath(work, folder, path, fileId));
  return changes;
}
