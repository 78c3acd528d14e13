import { ApiError, ERROR_STATUS } from '../../lib/contract/errors.ts';
import type { Uploaded } from '../../lib/contract/files/responses.ts';
import { pathOf } from '../../lib/contract/routes.ts';
import type {
  OpenUpload,
  UploadStatus,
  UploadTicket,
  UploadVerdict,
} from '../../lib/contract/uploads/responses.ts';
import { asKind, type Intent, startsFile, type Upload, type UploadResult } from '../../lib/model/uploads.ts';
import { endOf, isoTime, isoTimeOrNull } from '../../lib/rules/expiry.ts';
import type { Verdict } from '../../lib/services/uploads/start/form.ts';
import type { Ticket } from '../../lib/services/uploads/start/presigned.ts';
import { json, type JsonResponse } from '../middleware/responses.ts';
import { presentResult, presentUploaded } from './files.ts';

export function statusUrl(origin: string, uploadId: string): string {
  return origin + pathOf('getUpload', { uploadId });
}

export function presentTicket(origin: string, { uploadId, url, headers, expiresAtMs }: Ticket): UploadTicket {
  return {
    uploadId,
    method: 'PUT',
    uploadUrl: url,
    headers,
    statusUrl: statusUrl(origin, uploadId),
    urlExpiresAt: isoTime(expiresAtMs),
  };
}

export function answerWith(result: UploadResult): JsonResponse<200, Uploaded> | JsonResponse<201, Uploaded> {
  const uploaded = presentUploaded(asKind('version', result));
  return uploaded.unchanged ? json(200, uploaded) : json(201, uploaded);
}

const presentRefusal = ({ code, message }: Pick<ApiError, 'code' | 'message'>): UploadVerdict => ({
  status: 'rejected',
  error: { status: ERROR_STATUS[code], code, message },
});

export const presentVerdict = (verdict: Verdict): UploadVerdict =>
  verdict instanceof ApiError ? presentRefusal(verdict) : { status: 'ready', result: presentResult(verdict) };

export function presentStatus({ uploadId, outcome }: Upload): UploadStatus {
  if (outcome.status === 'pending') return { uploadId, status: 'pending' };
  return {
    uploadId,
    ...(outcome.status === 'ready' ? presentVerdict(outcome.result) : presentRefusal(outcome)),
  };
}

function whereTo(
  target: Intent['target'],
): Pick<OpenUpload, 'fileId' | 'folderId' | 'path' | 'baseVersion' | 'domain' | 'from'> {
  const nowhere = { fileId: null, folderId: null, path: null, baseVersion: null, domain: null };
  switch (target.type) {
    case 'file':
    case 'paste':
      return { ...nowhere, domain: target.settings.domain };
    case 'path':
      return { ...nowhere, folderId: target.folderId, path: target.path, baseVersion: target.baseVersion };
    case 'request':
      return { ...nowhere, folderId: target.folderId, path: target.path, from: target.from };
    default:
      return { ...nowhere, fileId: target.fileId, baseVersion: target.baseVersion };
  }
}

export function presentOpenUpload({
  uploadId,
  intent,
  transfer,
  unscanned,
  createdAtMs,
}: Upload): OpenUpload {
  const { uploader, filename, size, sha256, target } = intent;
  const asked = startsFile(target) ? target.settings : target.protections;
  return {
    uploadId,
    uploader,
    filename,
    size,
    sha256,
    ...whereTo(target),
    visibility: asked.visibility ?? null,
    password: typeof asked.passwordHash === 'string',
    maxDownloads: asked.maxDownloads ?? null,
    linkExpiresAt: isoTimeOrNull(asked.linkExpiresAtMs ?? null),
    expiresAt: isoTimeOrNull(endOf(intent.expiry, Date.now())),
    expiryOf: startsFile(target) ? target.expiryOf : null,
    partSize: transfer?.multipart?.partSize ?? null,
    awaitsScan: unscanned !== undefined,
    createdAt: isoTime(createdAtMs),
  };
}
