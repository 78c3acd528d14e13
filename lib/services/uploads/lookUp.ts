import { ApiError, notFound } from '../../contract/errors.ts';
import type { Transfer, Upload, UploadResult } from '../../model/uploads.ts';
import { hasExpired } from '../../rules/expiry.ts';
import type { PartLayout } from '../../rules/parts.ts';
import { isId } from '../../rules/secrets/ids.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';

export type PendingUpload = Stored<Upload> & { readonly transfer: Transfer };

export function isPending(upload: Stored<Upload>): upload is PendingUpload {
  return upload.outcome.status === 'pending' && upload.transfer !== null;
}

export async function reread({ uploadId }: Upload): Promise<Stored<Upload>> {
  const upload = await get(keys.upload(uploadId));
  if (!upload) throw notFound('upload');
  return upload;
}

export const concerns = ({ intent, transfer }: Upload, username: string): boolean =>
  intent.uploader === username || transfer?.chargedTo === username;

/** Whoever pays for an upload may look at it and cancel it. */
export async function visibleUpload(uploadId: string, username: string): Promise<Stored<Upload>> {
  const upload = isId(uploadId) ? await get(keys.upload(uploadId)) : undefined;
  if (!upload || !concerns(upload, username)) throw notFound('upload');
  return upload;
}

/** Only its uploader may go on with it. */
export async function ownUpload(uploadId: string, username: string): Promise<Stored<Upload>> {
  const upload = await visibleUpload(uploadId, username);
  if (upload.intent.uploader !== username) throw notFound('upload');
  return upload;
}

/** What a finished upload made. Throws the refusal of one that was rejected. */
export function resultOf({ outcome, unscanned }: Upload): UploadResult {
  if (outcome.status === 'ready') return outcome.result;
  if (outcome.status === 'rejected') throw new ApiError(outcome.code, outcome.message);
  if (unscanned) {
    throw new ApiError(
      'SCAN_UNAVAILABLE',
      'The malware check is unavailable and this server requires it. The upload is kept, and finishes by itself once the check answers.',
    );
  }
  throw new ApiError(
    'UPLOAD_INCOMPLETE',
    'The bytes have not arrived yet. Send them to the upload URL first.',
  );
}

export interface Multipart extends PartLayout {
  readonly objectKey: string;
  readonly id: string;
}

/** To the chunk routes, an upload that was cancelled or has run out of time does not exist. */
export function multipartOf({ intent, transfer, outcome }: Upload): Multipart {
  const isAbandoned =
    outcome.status === 'pending'
      ? hasExpired(transfer?.abandonAtMs ?? null, Date.now())
      : outcome.status === 'rejected' && outcome.code === 'UPLOAD_ABANDONED';
  if (!transfer?.multipart || isAbandoned) throw notFound('chunked upload');
  return { ...transfer.multipart, objectKey: transfer.objectKey, size: intent.size };
}
