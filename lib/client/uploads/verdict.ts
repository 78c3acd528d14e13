import { MINUTE_MS } from '../../contract/limits.ts';
import type { CompleteChunksRequest, CompleteRequest } from '../../contract/uploads/requests.ts';
import { hasCode, refusalOf, StrataError, withUnknownOutcome } from '../error.ts';
import { sleep } from '../transport/retry.ts';
import type { Stored, Transfer } from './transfer.ts';

/** Long enough for a lost event to be made up for by a prune, and for that check to end. */
const GIVE_UP_MS = 30 * MINUTE_MS;

/** Only `complete` tells a check that still runs from one that waits for the malware scanner. */
const ASK_AGAIN_MS = 15_000;

/** Waiting a fixed share of the time so far keeps both the lateness and the number of polls small. */
const pollDelayMs = (waitedMs: number): number => Math.min(Math.max(waitedMs / 16, 20), 2000);

/** Gives nothing while the upload is pending, and throws its refusal if it was refused or cancelled. */
export async function readVerdict({ connection }: Transfer, uploadId: string): Promise<Stored | undefined> {
  const { result, error } = await connection.body('getUpload', { uploadId }).catch((cause: unknown) => {
    throw withUnknownOutcome(cause);
  });
  if (error) throw refusalOf(error);
  return result;
}

/** With `parts`, it has the bucket join them first. Gives the result, if the answer holds one. */
export async function askForVerdict(
  transfer: Transfer,
  uploadId: string,
  json?: CompleteRequest | CompleteChunksRequest,
): Promise<Stored | undefined> {
  const { connection } = transfer;
  const call = { uploadId, finalCode: 'SCAN_UNAVAILABLE' } as const;
  const inParts = json !== undefined && 'parts' in json;
  try {
    if (inParts) {
      await connection.run('completeChunks', { ...call, json });
      return undefined;
    }
    const answer = await connection.call('completeUpload', { ...call, json });
    return answer.status === 202 ? undefined : answer.body;
  } catch (error) {
    // A whole object is checked on S3's event, whether or not this request gets through.
    if (!inParts && hasCode(error, 'UNREACHABLE', 'UNEXPECTED_RESPONSE')) throw withUnknownOutcome(error);
    if (!hasCode(error, 'SCAN_UNAVAILABLE')) throw error;
    // An upload that has waited too long is refused under the same code.
    await readVerdict(transfer, uploadId);
    const message =
      'The upload has arrived, and waits for the malware scanner, which is not answering. It will appear once it passes; do not send it again.';
    throw new StrataError(error.code, error.status, message, { cause: error, pendingUploadId: uploadId });
  }
}

/** Polls until the server has checked the bytes. After `completeAfterMs` it asks for the check. */
export async function awaitVerdict(
  transfer: Transfer,
  uploadId: string,
  completeAfterMs: number,
): Promise<Stored> {
  transfer.report('checking', transfer.declared.size);
  const startedAtMs = Date.now();
  let askAfterMs = completeAfterMs;
  for (;;) {
    const result = await readVerdict(transfer, uploadId);
    if (result) return result;

    const waitedMs = Date.now() - startedAtMs;
    if (waitedMs > GIVE_UP_MS) {
      const message = 'The server is still checking the upload. It will appear if it passes.';
      throw new StrataError('BUSY', 0, message, { pendingUploadId: uploadId });
    }
    if (waitedMs >= askAfterMs) {
      askAfterMs = waitedMs + ASK_AGAIN_MS;
      const stored = await askForVerdict(transfer, uploadId);
      if (stored) return stored;
    }
    await sleep(pollDelayMs(waitedMs), transfer.signal);
  }
}
