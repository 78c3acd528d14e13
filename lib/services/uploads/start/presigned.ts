import { chooseMimeType } from '../../../checks/mimeType.ts';
import { ApiError } from '../../../contract/errors.ts';
import type { Intent, Upload, UploadResult } from '../../../model/uploads.ts';
import { assertFits, assertFitsPlan } from '../../../rules/quota.ts';
import { newId } from '../../../rules/secrets/ids.ts';
import { type SignedUrl, signPut } from '../../../store/presign.ts';
import { transact } from '../../../store/transact.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { settings } from '../../config.ts';
import { addBytes, findUnchanged } from '../commit/bytes.ts';
import { loadContext } from '../context.ts';
import { resultOf } from '../lookUp.ts';
import { beginOnce, callFor, finishedAtOnce, type Retry } from './idempotency.ts';
import { openUpload } from './reserve.ts';

export interface Ticket extends SignedUrl {
  readonly uploadId: string;
  readonly headers: Record<string, string>;
}

export function assertWithinUploadLimit(size: number): void {
  assertFits(
    size,
    settings().maxUploadSize,
    "this route's limit",
    'Send it in chunks, starting with POST /api/files/chunks.',
  );
}

async function begin(work: UnitOfWork, intent: Intent, knownOnly: boolean | undefined): Promise<Upload> {
  const { filename, size, sha256, declaredType, uploader } = intent;
  const context = await loadContext(work, intent, sha256);
  const { opened, known, payer } = context;
  const isUnchanged = known && findUnchanged(intent, opened, known.sha256);
  // An editor gets no shortcut: it would tell them what the owner holds, and hand it to them for a hash.
  if (known?.size === size && (isUnchanged || known.owner === uploader)) {
    if (!isUnchanged) assertFitsPlan(size, payer.plan);
    const bytes = { ...known, filename, mimeType: chooseMimeType(known, filename, declaredType) };
    return finishedAtOnce(intent, (await addBytes(work, intent, context, bytes)).result);
  }
  if (knownOnly)
    throw new ApiError('CONTENT_UNKNOWN', 'You hold no content with this sha256 and size. Upload the bytes.');
  assertWithinUploadLimit(size);
  return openUpload(work, intent, context, { uploadId: newId(), multipart: null });
}

/** Gives a URL for the bytes, or the finished version where the uploader already owns them. */
export async function startPresigned(
  intent: Intent,
  { knownOnly, ...retry }: Retry & { readonly knownOnly?: boolean },
  begun?: UnitOfWork,
): Promise<{ ticket: Ticket } | { result: UploadResult }> {
  const call = callFor('presigned', intent, retry);
  const upload = await transact((work) => beginOnce(work, call, () => begin(work, intent, knownOnly)), begun);
  if (!upload.transfer) return { result: resultOf(upload) };
  return {
    ticket: { uploadId: upload.uploadId, ...(await signPut(upload.transfer.objectKey, intent.size)) },
  };
}
