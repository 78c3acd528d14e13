import { ApiError } from '../contract/errors.ts';
import { LIFETIMES_MS, LIMITS } from '../contract/limits.ts';
import type { Folder } from '../model/folders.ts';
import type { FileRequest, Tally } from '../model/requests.ts';
import { formatSize, plural } from '../wording/figures.ts';
import { hasExpired } from './expiry.ts';

const KEPT_SENDERS = 5;

/** One answer for every cause, since a sender is told nothing of the folder or its owner. */
export const REQUEST_CLOSED = 'This upload request has ended or been closed. Ask for a new link.';

export const listedUntil = ({ expiresAtMs }: Pick<FileRequest, 'expiresAtMs'>): number | null =>
  expiresAtMs === null ? null : expiresAtMs + LIFETIMES_MS.expiredRequest;

export const takesFiles = (request: FileRequest, folder: Folder, nowMs: number): boolean =>
  request.folderId === folder.folderId &&
  !hasExpired(request.expiresAtMs, nowMs) &&
  !folder.trash &&
  !folder.discarded;

export const roomIn = ({ allowed, arrived, underWay }: FileRequest): Tally => ({
  files: allowed.files - arrived.files - underWay.files,
  bytes: allowed.bytes - arrived.bytes - underWay.bytes,
});

export function assertRoomIn(request: FileRequest, size: number): void {
  const { allowed, underWay } = request;
  const room = roomIn(request);
  const counting = underWay.files > 0 ? ', counting uploads under way' : '';
  if (room.files < 1) {
    const message = `This request takes ${plural(allowed.files, 'file')}, and has them all${counting}. Ask for a new link.`;
    throw new ApiError('LIMIT_REACHED', message);
  }
  if (room.bytes < size) {
    const message = `This request has room for ${formatSize(room.bytes)} more${counting}, and the file is larger. Ask for a new link.`;
    throw new ApiError('QUOTA_EXCEEDED', message);
  }
  if (underWay.files >= LIMITS.openUploadsPerRequest) {
    const message = `A request can have ${LIMITS.openUploadsPerRequest} uploads under way. Finish or cancel one.`;
    throw new ApiError('LIMIT_REACHED', message);
  }
}

const added = ({ files, bytes }: Tally, size: number, times: 1 | -1): Tally => ({
  files: files + times,
  bytes: bytes + times * size,
});

export const withOpened = (request: FileRequest, size: number): FileRequest => ({
  ...request,
  underWay: added(request.underWay, size, 1),
});

export const withClosed = (request: FileRequest, size: number): FileRequest => ({
  ...request,
  underWay: added(request.underWay, size, -1),
});

export const withArrived = (
  request: FileRequest,
  size: number,
  from: string | undefined,
  atMs: number,
): FileRequest => ({
  ...request,
  arrived: added(request.arrived, size, 1),
  // Two functions' clocks may differ.
  lastArrivalAtMs: Math.max(request.lastArrivalAtMs ?? 0, atMs),
  senders: [...new Set([...(from === undefined ? [] : [from]), ...request.senders])].slice(0, KEPT_SENDERS),
});
