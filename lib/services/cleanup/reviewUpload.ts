import { ApiError } from '../../contract/errors.ts';
import { DAY_MS, HOUR_MS, MB, MINUTE_MS } from '../../contract/limits.ts';
import type { Upload } from '../../model/uploads.ts';
import { hasExpired } from '../../rules/expiry.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { abortMultipart } from '../../store/multipart.ts';
import { objectSize } from '../../store/objects.ts';
import { transact } from '../../store/transact.ts';
import { erase, replace } from '../../store/write.ts';
import { deleteIfStray } from '../content/objects.ts';
import { admit } from '../uploads/check/admit.ts';
import { abandon, reject } from '../uploads/end/reject.ts';
import { endIfForbidden } from '../uploads/end/revoke.ts';
import { isPending, type PendingUpload, reread } from '../uploads/lookUp.ts';

/** What one of four checks at a time reads and hashes in 512 MB, to judge whether a check fits in the time left. */
const CHECKED_BYTES_PER_MS = (20 * MB) / 1000;

/** Most of a scheduled run. No later run will have more, so with this much a check is tried whatever its size. */
const LONGEST_CHECK_MS = 7 * MINUTE_MS;

/** The pause after each of prune's tries at a check. They are spread out, so that an outage cannot use them all. */
const PAUSES_MS = [0, 10 * MINUTE_MS, 30 * MINUTE_MS, 2 * HOUR_MS, 6 * HOUR_MS];

/** Less than the schedule's period, so that the next run looks again. */
const LOOK_AGAIN_MS = 5 * MINUTE_MS;

export type Review = 'done' | 'abandoned' | 'postponed';

/** By now every URL of the upload has expired, so nothing more can turn up under its key. */
async function forget(upload: Upload): Promise<void> {
  const { uploadId, transfer } = upload;
  if (transfer) await deleteIfStray(transfer.objectKey, upload);
  // Parts that were on their way can survive the first abort.
  if (transfer?.multipart) await abortMultipart(transfer.objectKey, transfer.multipart.id);
  await transact((work) => work.add(erase(keys.upload(uploadId))));
}

function reschedule(
  upload: PendingUpload,
  changes: (current: PendingUpload) => Partial<Upload>,
): Promise<void> {
  return transact(async (work) => {
    const current = await reread(upload);
    if (isPending(current)) work.add(replace<Upload>(current, { ...current, ...changes(current) }));
  });
}

export const hasNoTriesLeft = ({ checksTried = 0, unscanned }: Upload): boolean =>
  !unscanned && checksTried >= PAUSES_MS.length;

const reviewOf = ({ outcome }: Upload): Review => (outcome.status === 'rejected' ? 'abandoned' : 'done');

/** The bytes are there, so S3's event is late or lost, or the validator has failed. */
async function checkAgain(upload: PendingUpload, size: number, deadlineMs: number): Promise<Review> {
  const { checksTried = 0 } = upload;
  if (hasNoTriesLeft(upload)) {
    const message = `The server could not check this upload: each of ${checksTried} tries failed or ran out of time. Upload it again; if that fails too, the server's log has the cause.`;
    return reviewOf(await reject(upload, new ApiError('CHECK_FAILED', message)));
  }
  const nowMs = Date.now();
  if (nowMs + Math.min(size / CHECKED_BYTES_PER_MS, LONGEST_CHECK_MS) > deadlineMs) return 'postponed';
  // The try is counted first, since one that runs out of time or memory does not come back.
  await reschedule(upload, ({ transfer }) => ({
    checksTried: checksTried + 1,
    reviewAtMs: nowMs + (PAUSES_MS[checksTried] ?? 0),
    transfer: { ...transfer, abandonAtMs: Math.max(transfer.abandonAtMs, nowMs + DAY_MS) },
  }));
  await admit(upload);
  return 'done';
}

export async function reviewUpload(upload: Stored<Upload>, deadlineMs: number): Promise<Review> {
  if (!isPending(upload)) return forget(upload).then(() => 'done');
  if (await endIfForbidden(upload)) return 'done';
  // It stays due while it waits for its scan, so every run asks again.
  if (upload.unscanned) return admit(upload).then(() => 'done');

  const { objectKey, abandonAtMs } = upload.transfer;
  const size = await objectSize(objectKey);
  if (size !== undefined) return checkAgain(upload, size, deadlineMs);
  if (hasExpired(abandonAtMs, Date.now()))
    return reviewOf(await abandon(upload, 'This upload was not finished in time. Start a new one.'));
  await reschedule(upload, () => ({ reviewAtMs: Math.min(Date.now() + LOOK_AGAIN_MS, abandonAtMs) }));
  return 'done';
}
