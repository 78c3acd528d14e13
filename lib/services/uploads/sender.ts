import { ApiError } from '../../contract/errors.ts';
import type { UploadRequest } from '../../contract/uploads/requests.ts';
import type { Intent, UploadResult } from '../../model/uploads.ts';
import { blankFile } from '../../rules/newFile.ts';
import { assertFitsPlan, assertRoom, forContent } from '../../rules/quota.ts';
import { assertRoomIn, withArrived, withClosed, withOpened } from '../../rules/requests.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import { replace, type Write } from '../../store/write.ts';
import type { FileDescription } from '../files/view.ts';
import type { UploadContext } from './context.ts';

// What differs for an upload that comes by a request. Each function that gives writes gives none for any other.

const NOT_FOR_SENDERS = [
  'fileId',
  'baseVersion',
  'folderId',
  'path',
  'password',
  'maxDownloads',
  'linkExpiresAt',
  'expiresAt',
  'expires',
] as const;

export function assertOnlySends(fields: Partial<UploadRequest>): void {
  const field =
    fields.visibility === 'PUBLIC'
      ? 'visibility'
      : NOT_FOR_SENDERS.find((name) => (fields[name] ?? null) !== null);
  if (field !== undefined) {
    const message = `${field} cannot be set with an upload request's token, which only adds a private file. Leave it out.`;
    throw new ApiError('INVALID_FIELD', message);
  }
}

/** The owner's own refusals would tell a stranger to delete files or ask an admin. */
function assertOwnerHasRoom({ payer: { usage, plan } }: UploadContext, size: number): void {
  try {
    assertFitsPlan(size, plan);
    assertRoom(usage, forContent(size), plan);
  } catch (error) {
    throw new ApiError(
      (error as ApiError).code,
      'Whoever asked for this file has no room for it. Let them know.',
    );
  }
}

export function assertSenderHasRoom({ size }: Intent, context: UploadContext): void {
  const request = context.opened?.request;
  if (!request) return;
  assertRoomIn(request, size);
  assertOwnerHasRoom(context, size);
}

export function countOpening({ size }: Intent, { opened }: UploadContext): Write[] {
  return opened?.request ? [replace(opened.request, withOpened(opened.request, size))] : [];
}

/** Takes the time from the file, and not from the clock: the page compares the two to tell what is new. */
export function countReceived(
  { size, target }: Intent,
  { opened }: UploadContext,
  { createdAtMs }: UploadResult,
  { wasOpen }: { wasOpen: boolean },
): Write[] {
  const request = opened?.request;
  if (!request || target.type !== 'request') return [];
  const closed = wasOpen ? withClosed(request, size) : request;
  return [replace(request, withArrived(closed, size, target.from, createdAtMs))];
}

/** Gives a request back the room of an upload that has come to nothing. */
export async function refundRequest({ size, target }: Intent): Promise<Write[]> {
  const request = target.type === 'request' ? await get(keys.request(target.requestId)) : undefined;
  return request ? [replace(request, withClosed(request, size))] : [];
}

/** A sender's file, with nothing that they did not bring: not its folder, its owner or the name that it was given. */
export function asSenderSees(fileId: string, version: FileDescription['latest']): FileDescription {
  const { versionNumber, expiresAtMs, filename, size, mimeType, sha256, scan } = version;
  return {
    file: { ...blankFile(fileId, '', Date.now()), timeline: { contenders: [], endsAtMs: expiresAtMs } },
    latest: { versionNumber, expiresAtMs, filename, size, mimeType, sha256, scan },
    downloads: 0,
    role: 'GUEST',
    isFolderMember: false,
    downloadLimit: null,
  };
}
