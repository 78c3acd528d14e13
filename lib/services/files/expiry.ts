import type { FileHead, Version } from '../../model/files.ts';
import type { User } from '../../model/principals.ts';
import { outlasts, readExpiresAt } from '../../rules/expiry.ts';
import type { Cause } from '../../rules/history/changes.ts';
import { changeExpiry } from '../../rules/retention.ts';
import { fileEndsAt } from '../../rules/timeline.ts';
import { Conflict } from '../../store/failures.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { getMany } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { replace, writeBack } from '../../store/write.ts';
import { settings } from '../config.ts';
import { rebuildTimeline } from './contenders.ts';
import { type OpenedFile, openFile } from './head.ts';
import { openVersion } from './history.ts';
import { saveFile } from './save.ts';
import type { FileDescription } from './view.ts';

export interface NewExpiry {
  readonly version: Version;
  readonly expiresAtMs: number | null;
}

/**
 * Gives versions of one file their new expiries. A clean-up is conditional on the reference that it read,
 * so rewriting that reference is what makes an extension win.
 */
export async function setExpiries(
  work: UnitOfWork,
  old: Stored<FileHead>,
  next: FileHead,
  expiries: readonly NewExpiry[],
  cause?: Cause,
): Promise<FileHead> {
  const changes = new Map(
    expiries.map(({ version, expiresAtMs }) => [version.versionNumber, { ...version, expiresAtMs }]),
  );
  const [{ timeline, guards }, references] = await Promise.all([
    rebuildTimeline(old, Date.now(), changes),
    getMany(expiries.map(({ version }) => keys.reference(version))),
  ]);
  for (const { version, expiresAtMs } of expiries) {
    const reference = references.find(({ versionNumber }) => versionNumber === version.versionNumber);
    if (!reference) throw new Conflict('A version was released while its expiry was being changed.');
    work.add(
      writeBack(version, { ...version, expiresAtMs }),
      replace(reference, { ...reference, expiresAtMs }),
    );
  }
  const file = { ...next, timeline };
  work.add(guards, saveFile(old, file, cause));
  return file;
}

/** Without a `versionId` it is the latest version's. */
export function setVersionExpiry(
  { fileId, versionId }: { readonly fileId: string; readonly versionId?: string },
  principal: User,
  expiresAt: string | null,
): Promise<{ file: FileHead; version: Version }> {
  return transact(async (work) => {
    const { file, version, nowMs } = await (versionId === undefined
      ? openFile(fileId, principal, 'manage').then((opened) => ({ ...opened, version: opened.latest }))
      : openVersion({ fileId, versionId }, principal, 'manage'));
    const requestedMs = readExpiresAt(expiresAt, nowMs);
    const expiresAtMs = changeExpiry(requestedMs, version.expiresAtMs, version, settings().retention, nowMs);
    await setExpiries(work, file, file, [{ version, expiresAtMs }]);
    return { file, version: { ...version, expiresAtMs } };
  });
}

/** The end that a request gets, and the file's own expiry that goes with it. */
function grantFileEnd(
  { file, latest, nowMs }: OpenedFile,
  requestedMs: number | null,
): { grantedMs: number | null; expiresAtMs: number | null } {
  const grantedMs = changeExpiry(requestedMs, fileEndsAt(file), latest, settings().retention, nowMs);
  // Where the versions' own expiries already keep the limit, pinning it on the file would cut later versions short.
  return { grantedMs, expiresAtMs: outlasts(file.timeline.endsAtMs, grantedMs) ? grantedMs : requestedMs };
}

export function setFileExpiry(
  fileId: string,
  principal: User,
  expiresAt: string | null,
): Promise<FileDescription> {
  return transact(async (work) => {
    const opened = await openFile(fileId, principal, 'manage');
    const { expiresAtMs } = grantFileEnd(opened, readExpiresAt(expiresAt, opened.nowMs));
    const file = { ...opened.file, expiresAtMs };
    work.add(saveFile(opened.file, file));
    return { ...opened, file };
  });
}

/** Makes the file end at the requested time. Where every version would end sooner, the latest lives on. */
export async function saveWithEnd(
  work: UnitOfWork,
  opened: OpenedFile,
  next: FileHead,
  requestedMs: number | null,
  cause: Cause,
): Promise<{ file: FileHead; latest: Version }> {
  const { file: old, latest } = opened;
  const { grantedMs, expiresAtMs } = grantFileEnd(opened, requestedMs);
  const file = { ...next, expiresAtMs };
  if (!outlasts(grantedMs, old.timeline.endsAtMs)) {
    work.add(saveFile(old, file, cause));
    return { file, latest };
  }
  // One expiry is easier to change than two, so the version keeps its own only where retention demands it.
  const extension = { version: latest, expiresAtMs: settings().retention.enforce ? grantedMs : null };
  return {
    file: await setExpiries(work, old, file, [extension], cause),
    latest: { ...latest, expiresAtMs: extension.expiresAtMs },
  };
}
