import { ApiError } from '../../contract/errors.ts';
import type { RequestTerms } from '../../contract/requests/responses.ts';
import { readRequestToken } from '../../contract/requests/token.ts';
import type { Folder } from '../../model/folders.ts';
import { asSender } from '../../model/principals.ts';
import type { FileRequest } from '../../model/requests.ts';
import { authorize } from '../../rules/access.ts';
import { isoTimeOrNull } from '../../rules/expiry.ts';
import { REQUEST_CLOSED, roomIn, takesFiles } from '../../rules/requests.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { loadProfile } from '../accounts/profile.ts';
import { settings } from '../config.ts';
import { findRequest } from './authenticate.ts';

/** The way in to a request for an upload, when it opens and again at its commit. */
export async function openRequest(
  { requestId, folderId }: Pick<FileRequest, 'requestId' | 'folderId'>,
  work?: UnitOfWork,
): Promise<{
  request: Stored<FileRequest>;
  folder: Stored<Folder>;
}> {
  const [request, folder] = await Promise.all([
    get(keys.request(requestId), work),
    get(keys.folder(folderId), work),
  ]);
  if (!request || !folder) throw new ApiError('FORBIDDEN', REQUEST_CLOSED);
  authorize(asSender(request), 'send', { folder }, Date.now());
  return { request, folder };
}

export async function termsOf(token: string): Promise<RequestTerms> {
  const read = readRequestToken(token);
  const request = read && (await findRequest(read));
  if (!request) throw new ApiError('NOT_FOUND', REQUEST_CLOSED);
  const [folder, { account, plan }] = await Promise.all([
    get(keys.folder(request.folderId)),
    loadProfile(request.owner),
  ]);
  if (!folder || !takesFiles(request, folder, Date.now()) || account.disabled)
    throw new ApiError('NOT_FOUND', REQUEST_CLOSED);
  const room = roomIn(request);
  return {
    title: request.title,
    message: request.message,
    expiresAt: isoTimeOrNull(request.expiresAtMs),
    maxFileSize: Math.min(plan.maxFileSize, settings().maxChunkedUploadSize, request.allowed.bytes),
    filesLeft: room.files,
    bytesLeft: room.bytes,
  };
}
