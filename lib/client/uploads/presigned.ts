import { MB } from '../../contract/limits.ts';
import type { UploadTicket } from '../../contract/uploads/responses.ts';
import { hasCode, withUnknownOutcome } from '../error.ts';
import { isTransient, putToBucket } from '../transport/bucket.ts';
import { abandon, openingOf, retryWithFreshUrl, type Stored, type Transfer } from './transfer.ts';
import { awaitVerdict, readVerdict } from './verdict.ts';

/** Time for S3's event to come and the validator to read the object. Asking sooner has it read twice. */
const eventPatienceMs = (sizeBytes: number): number => 3000 + (1000 * sizeBytes) / (20 * MB);

export async function sendPresigned(transfer: Transfer): Promise<Stored> {
  const { connection, content, declared, options, signal, report } = transfer;
  const opening = openingOf(transfer);
  const first = await transfer.post(opening);
  if (!('uploadUrl' in first)) return first;
  const { uploadId } = first;
  const earlier = options.idempotencyKey === undefined ? undefined : await readVerdict(transfer, uploadId);
  if (earlier) return earlier;
  const endAfter = transfer.declareHash?.(uploadId);

  const put = async (ticket: UploadTicket): Promise<void> => {
    const onSent = (bytes: number): void => report('uploading', bytes);
    onSent(0);
    try {
      const { uploadUrl: url, headers } = ticket;
      await putToBucket(connection.platform, { url, headers, body: content, signal, onSent, endAfter });
    } catch (error) {
      const alreadyThere = hasCode(error, 'STORAGE_ERROR') && error.status === 412;
      if (!alreadyThere) throw error;
    }
  };

  // Once an upload is cancelled or refused, its key starts another, which nobody here has asked for.
  const renew = async (): Promise<UploadTicket | undefined> => {
    if (await readVerdict(transfer, uploadId)) return undefined;
    const again = await transfer.post(opening);
    if (!('uploadUrl' in again)) return undefined;
    if (again.uploadId === uploadId) return again;
    await abandon(transfer, again.uploadId);
    return undefined;
  };

  let sent = false;
  try {
    await retryWithFreshUrl(
      transfer,
      async (isRetry) => (isRetry ? renew() : first),
      async (ticket) => ticket && put(ticket),
    );
    sent = true;
    return await awaitVerdict(transfer, uploadId, eventPatienceMs(declared.size));
  } catch (error) {
    if (sent && !signal?.aborted) throw error;
    const isCancelled = await abandon(transfer, uploadId);
    if (isCancelled || !isTransient(error)) throw error;
    // A PUT may have arrived, with only its answer lost.
    const result = await readVerdict(transfer, uploadId);
    if (result) return result;
    throw withUnknownOutcome(error);
  }
}
