import { inspect } from '../../../checks/inspect.ts';
import { ApiError } from '../../../contract/errors.ts';
import { LIFETIMES_MS } from '../../../contract/limits.ts';
import type { CheckedBytes } from '../../../model/content.ts';
import type { Upload } from '../../../model/uploads.ts';
import { hasExpired } from '../../../rules/expiry.ts';
import { openObject, readObject } from '../../../store/objects.ts';
import { transact } from '../../../store/transact.ts';
import { replace } from '../../../store/write.ts';
import { settings } from '../../config.ts';
import { commitChecked } from '../commit/uploaded.ts';
import { reject } from '../end/reject.ts';
import { isPending, type PendingUpload, reread } from '../lookUp.ts';
import { scanned } from './scan.ts';

async function inspectObject({ intent, transfer }: PendingUpload): Promise<CheckedBytes | undefined> {
  const { objectKey } = transfer;
  const fetchRange = async (start: number, end: number): Promise<Buffer> => {
    const bytes = await readObject(objectKey, { start, end });
    if (!bytes)
      throw new ApiError(
        'UPLOAD_ABANDONED',
        'The uploaded bytes were removed during their check. Upload again.',
      );
    return bytes;
  };
  const object = await openObject(objectKey);
  return object && inspect(intent, objectKey, { ...object, fetchRange }, settings().zip);
}

/** An outage is no verdict, so the upload keeps its bytes and what is known of them, and prune asks again. */
async function awaitScan(upload: PendingUpload, unscanned: CheckedBytes): Promise<Upload> {
  if (upload.unscanned && hasExpired(upload.transfer.abandonAtMs, Date.now())) {
    const message = 'The malware check stayed unavailable, and this server requires it. Upload again later.';
    return reject(upload, new ApiError('SCAN_UNAVAILABLE', message));
  }
  return transact(async (work) => {
    const current = await reread(upload);
    if (!isPending(current) || current.unscanned) return current;
    const transfer = { ...current.transfer, abandonAtMs: Date.now() + LIFETIMES_MS.scanWait };
    const waiting = { ...current, transfer, unscanned, reviewAtMs: Date.now() };
    work.add(replace<Upload>(current, waiting));
    return waiting;
  });
}

/**
 * Checks the object of an open upload, then commits or rejects it. It may run twice, or twice at once:
 * one transaction closes the upload, and every caller returns that verdict. With no bytes, it stays pending.
 */
export async function admit(upload: PendingUpload): Promise<Upload> {
  let bytes = upload.unscanned;
  try {
    bytes ??= await inspectObject(upload);
    return await (bytes ? commitChecked(upload, await scanned(bytes)) : reread(upload));
  } catch (error) {
    // Anything but a verdict leaves the upload open, for a retry or for prune.
    if (!(error instanceof ApiError) || error.code === 'BUSY') throw error;
    return bytes && error.code === 'SCAN_UNAVAILABLE' ? awaitScan(upload, bytes) : reject(upload, error);
  }
}
