import { ApiError } from '../../../contract/errors.ts';
import type { Upload } from '../../../model/uploads.ts';
import { discardedObject } from '../../../rules/objects.ts';
import { forOpenUpload, negated } from '../../../rules/quota.ts';
import { addUsage } from '../../../store/counters.ts';
import { abortMultipart } from '../../../store/multipart.ts';
import { transact } from '../../../store/transact.ts';
import { overwrite } from '../../../store/write.ts';
import { deleteDiscarded } from '../../content/objects.ts';
import { isPending, type PendingUpload, reread } from '../lookUp.ts';
import { refundRequest } from '../sender.ts';
import { closeUpload } from './close.ts';

/**
 * Returns the upload as it ends up, which is `ready` if a commit came first. It writes only to the table,
 * whose stream then brings the release function to delete what has arrived.
 */
export function markRejected(upload: Upload, { code, message }: ApiError): Promise<Upload> {
  return transact(async (work) => {
    const current = await reread(upload);
    if (!isPending(current)) return current;
    const { objectKey, chargedTo, multipart } = current.transfer;
    work.add(
      addUsage(chargedTo, negated(forOpenUpload(current.intent.size, current.transfer))),
      await refundRequest(current.intent),
      overwrite(discardedObject(objectKey, multipart?.id)),
    );
    return closeUpload(work, current, { status: 'rejected', code, message });
  });
}

/** For an upload whose parts, if it had any, are joined or aborted. Its bytes are gone when this returns. */
export async function reject(upload: PendingUpload, refusal: ApiError): Promise<Upload> {
  const closed = await markRejected(upload, refusal);
  if (closed.outcome.status === 'rejected') await deleteDiscarded(upload.transfer.objectKey);
  return closed;
}

export async function abandon(upload: PendingUpload, message: string): Promise<Upload> {
  const { objectKey, multipart } = upload.transfer;
  if (multipart) await abortMultipart(objectKey, multipart.id);
  return reject(upload, new ApiError('UPLOAD_ABANDONED', message));
}
