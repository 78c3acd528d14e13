import { ApiError } from '../../contract/errors.ts';
import { LIMITS } from '../../contract/limits.ts';
import type { FileHead, Version } from '../../model/files.ts';
import type { User } from '../../model/principals.ts';
import type { FileRequest } from '../../model/requests.ts';
import type { ExistingFileTarget, ExistingTarget, PathTarget, RequestTarget } from '../../model/uploads.ts';
import { type Access, assertDownloadsLeft } from '../../rules/access.ts';
import { blankFile, restartFile } from '../../rules/newFile.ts';
import { findLacking, protectionsIn } from '../../rules/protections.ts';
import { isLive } from '../../rules/timeline.ts';
import { assertBaseVersion } from '../../rules/versions.ts';
import { Conflict } from '../../store/failures.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { erase, overwrite, type Write } from '../../store/write.ts';
import { findLatest } from '../files/contenders.ts';
import { type OpenedFile, openFile, openFolder, stillEntitled } from '../files/head.ts';
import { findEntry, occupyPath } from '../files/paths.ts';
import { findFreePath } from '../requests/freePath.ts';
import { openRequest } from '../requests/senders.ts';

/** What a commit leaves of a transaction. A row beyond these grants nothing, and only takes up room. */
const SHARES_ERASED = 10;

/** The file that an upload goes into, where it names a file or a path. */
export interface OpenedTarget extends Pick<Access, 'role' | 'isFolderMember'> {
  /** Absent where the path is free. */
  readonly old: Stored<FileHead> | undefined;
  /** As it is before the upload's own changes: new, back from the trash, or just `old`. */
  readonly file: FileHead;
  /** Absent unless the file is in use. */
  readonly latest: Version | undefined;
  readonly downloads: number;
  /** The upload request that it comes by. */
  readonly request?: Stored<FileRequest>;
  /** What else the commit must write, ahead of the file's head. */
  readonly writes: readonly Write[];
}

const openItsFile = (
  uploader: User,
  { type, fileId }: ExistingFileTarget,
  work?: UnitOfWork,
): Promise<OpenedFile> => openFile(fileId, uploader, type === 'version' ? 'write' : 'suggest', work);

export async function assertMayWriteTo(uploader: User, target: ExistingTarget): Promise<void> {
  if (target.type === 'request') await openRequest(target);
  else if (target.type === 'path') await openFolder(target.folderId, uploader, 'write');
  else await openItsFile(uploader, target);
}

async function openFileTarget(
  work: UnitOfWork,
  uploader: User,
  target: ExistingFileTarget,
): Promise<OpenedTarget> {
  const opened = await openItsFile(uploader, target, work);
  assertDownloadsLeft(opened);
  if (target.type === 'suggestion' && opened.file.waitingSuggestions >= LIMITS.waitingSuggestionsPerFile) {
    throw new ApiError(
      'LIMIT_REACHED',
      `This file has ${LIMITS.waitingSuggestionsPerFile} suggestions waiting. Try again once its owner has reviewed some.`,
    );
  }
  return { ...opened, old: opened.file, writes: stillEntitled(opened) };
}

/** Clears what a file's link and collaborators have outside its head. */
function unshare(file: FileHead): Write[] {
  const shares = file.collaborators.slice(0, SHARES_ERASED).map(({ username }) => keys.share(username, file));
  return [overwrite({ kind: 'downloads', fileId: file.fileId, downloads: 0 }), ...shares.map(erase)];
}

async function openPathTarget(work: UnitOfWork, uploader: User, target: PathTarget): Promise<OpenedTarget> {
  const { folder, role, nowMs } = await openFolder(target.folderId, uploader, 'write', work);
  const place = { folderId: folder.folderId, path: target.path };
  const { entry, vacating } = await findEntry(work, folder, place.path);
  const old = entry && (await get(keys.file(entry.fileId), work));
  if (entry && !(old?.place && isLive(old, nowMs) && keys.entry(old.place).sk === keys.entry(place).sk))
    throw new Conflict('The file at a path has just moved or gone.');
  const known = { old, role, isFolderMember: true, downloads: 0 };
  if (old && !old.trash)
    return {
      ...known,
      file: old,
      latest: await findLatest(old, nowMs, work),
      writes: stillEntitled({ folder, role }),
    };

  const file = old ? restartFile(old) : { ...blankFile(target.newFileId, folder.owner, nowMs), place };
  const writes = [
    ...(await occupyPath(work, folder, place.path, file.fileId)),
    ...(old ? unshare(old) : vacating),
  ];
  return { ...known, file, latest: undefined, writes };
}

async function openRequestTarget(work: UnitOfWork, target: RequestTarget): Promise<OpenedTarget> {
  const { request, folder } = await openRequest(target, work);
  const { path, writes } = await findFreePath(work, folder, target.path, target.newFileId);
  const place = { folderId: folder.folderId, path };
  const file = { ...blankFile(target.newFileId, folder.owner, Date.now()), place };
  return {
    old: undefined,
    file,
    latest: undefined,
    role: 'GUEST',
    isFolderMember: false,
    downloads: 0,
    request,
    writes,
  };
}

/** The owner's version brings its protections with it. Anyone else can only rely on those that are there. */
function assertProtected({ file, role }: OpenedTarget, { type, protections }: ExistingTarget): void {
  if (type !== 'suggestion' && role === 'OWNER') return;
  const field = findLacking(protectionsIn(file, Date.now()), protections);
  if (field !== undefined) {
    throw new ApiError(
      'INVALID_FIELD',
      `The file does not have that ${field}, and this upload cannot set it. The owner can, with PATCH /api/files/{fileId}.`,
    );
  }
}

export async function openTarget(
  work: UnitOfWork,
  uploader: User,
  target: ExistingTarget,
): Promise<OpenedTarget> {
  if (target.type === 'request') return openRequestTarget(work, target);
  const opened = await (target.type === 'path'
    ? openPathTarget(work, uploader, target)
    : openFileTarget(work, uploader, target));
  assertProtected(opened, target);
  assertBaseVersion(target.baseVersion, opened.latest);
  return opened;
}
