import { MB } from '../../contract/limits.ts';
import { pathOf } from '../../contract/routes.ts';
import type { UploadTicket } from '../../contract/uploads/responses.ts';
import { hasCode, withUnknownOutcome } from '../error.ts';
import { isPassingFault, putToBucket } from '../transport/bucket.ts';
import { idempotencyHeader } from '../transport/headers.ts';
import { abandon, type Destination, retryWithFreshUrl, type Transfer } from './transfer.ts';
import { awaitVerdict, readVerdict } from './verdict.ts';

/** Time for S3's event to come and the validator to read the object. Asking sooner has it read twice. */
const eventPatienceMs = (sizeBytes: number): number => 3000 + (1000 * sizeBytes) / (20 * MB);

/** `unwrap` takes the result out of an answer that came with no need for a PUT. */
export async function sendPresigned<Result>(
  transfer: Transfer,
  destination: Destination,
  unwrap: (body: unknown) => Result,
): Promise<Result> {
  const { connection, content, declared, idempotencyKey, signal, report } = transfer;
  // Under the same key, the same request renews the URL or gives the result.
  const request = {
    json: { ...declared, ...destination.fields },
    headers: { ...destination.headers, ...idempotencyHeader(idempotencyKey) },
  };
  const first = await connection.call('POST', destination.path, request);
  if (first.status !== 202) return unwrap(first.body);
  const { uploadId } = first.body as UploadTicket;
  const earlier = idempotencyKey === undefined ? undefined : await readVerdict<Result>(transfer, uploadId);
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
    const { status, body } = await connection.call<UploadTicket>('POST', destination.path, request);
    if (status !== 202) return undefined;
    if (body.uploadId === uploadId) return body;
    await abandon(transfer, pathOf('cancelUpload', { uploadId: body.uploadId }));
    return undefined;
  };

  let sent = false;
  try {
    await retryWithFreshUrl(
      transfer,
      async (isRetry) => (isRetry ? renew() : (first.body as UploadTicket)),
      async (ticket) => ticket && put(ticket),
    );
    sent = true;
    return await awaitVerdict<Result>(transfer, uploadId, eventPatienceMs(declared.size));
  } catch (error) {
    if (sent && !signal?.aborted) throw error;
    const isCancelled = await abandon(transfer, pathOf('cancelUpload', { uploadId }));
    if (isCancelled || !isPassingFault(error)) throw error;
    // A PUT may have arrived, with only its answer lost.
    const result = await readVerdict<Result>(transfer, uploadId);
    if (result) return result;
    throw withUnknownOutcome(error);
  }
}
