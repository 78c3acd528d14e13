import type { Content } from '../../../model/content.ts';
import type { CommittedVersion, FileHead } from '../../../model/files.ts';
import { later } from '../../../rules/expiry.ts';
import { fileEndsAt, isLive, liveContender } from '../../../rules/timeline.ts';
import { keys } from '../../../store/keys.ts';
import { get } from '../../../store/read.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { setExpiries } from '../../files/expiry.ts';

/** Whether a file's link still does just what `POST /` promised. */
function isAsPasted(file: FileHead): boolean {
  const isOpenToAll =
    file.visibility === 'PUBLIC' &&
    [file.passwordHash, file.maxDownloads, file.linkExpiresAtMs].every((setting) => setting === null);
  const isUntouched = file.lastVersionNumber === 1 && file.name === null && !file.place && !file.trash;
  return isOpenToAll && isUntouched && fileEndsAt(file) !== null;
}

/** Keeps the file that the same bytes made before, with the later of its expiry and the one `fresh` would get. */
export async function repaste(
  work: UnitOfWork,
  { pasteFileId }: Content,
  fresh: FileHead,
  nowMs: number,
): Promise<CommittedVersion | undefined> {
  const file = pasteFileId === null ? undefined : await get(keys.file(pasteFileId));
  const version = file && liveContender(file.timeline, nowMs);
  if (!version || !isLive(file, nowMs) || !isAsPasted(file)) return undefined;
  const endsAtMs = later(fileEndsAt(file), fresh.expiresAtMs);
  const expiresAtMs = later(version.expiresAtMs, endsAtMs);
  await setExpiries(work, file, { ...file, expiresAtMs: endsAtMs }, [{ version, expiresAtMs }]);
  return { ...version, expiresAtMs, fileExpiresAtMs: endsAtMs, carriedLinkEndMs: null };
}
