import type { ErrorCode } from '../../contract/errors.ts';
import { MINUTE_MS } from '../../contract/limits.ts';
import { pathOf } from '../../contract/routes.ts';
import type { UploadStatus } from '../../contract/uploads/responses.ts';
import { hasCode, StrataError, withUnknownOutcome } from '../error.ts';
import type { Answer } from '../transport/connection.ts';
import { sleep } from '../transport/retry.ts';
import type { Transfer } from './transfer.ts';

/** Long enough for a lost event to be made up for by a prune, and for that check to end. */
const GIVE_UP_MS = 30 * MINUTE_MS;

/** Only `complete` tells a check that still runs from one that waits for the malware scanner. */
const ASK_AGAIN_MS = 15_000;

/** Waiting a fixed share of the time so far keeps both the lateness and the number of polls small. */
const pollDelayMs = (waitedMs: number): number => Math.min(Math.max(waitedMs / 16, 20), 2000);

/** Gives nothing while the upload is pending, and throws its refusal if it was refused or cancelled. */
export async function readVerdict<Result>(
  { connection }: Transfer,
  uploadId: string,
): Promise<Result | undefined> {
  const { body } = await connection
    .call<UploadStatus>('GET', pathOf('getUpload', { uploadId }))
    .catch((error: unknown) => {
      throw withUnknownOutcome(error);
    });
  if (body.error) throw new StrataError(body.error.code as ErrorCode, body.error.status, body.error.message);
  return body.result as Result | undefined;
}

export async function askForVerdict<Body>(
  transfer: Transfer,
  route: 'completeUpload' | 'completeChunks',
  uploadId: string,
  json?: object,
): Promise<Answer<Body>> {
  try {
    return await transfer.connection.call('POST', pathOf(route, { uploadId }), {
      json,
      finalCode: 'SCAN_UNAVAILABLE',
    });
  } catch (error) {
    // A whole object is checked on S3's event, whether or not this request gets through.
    if (route === 'completeUpload' && hasCode(error, 'UNREACHABLE', 'UNEXPECTED_RESPONSE'))
      throw withUnknownOutcome(error);
    if (!hasCode(error, 'SCAN_UNAVAILABLE')) throw error;
    // An upload that has waited too long is refused under the same code.
    await readVerdict(transfer, uploadId);
    const message =
      'The upload has arrived, and waits for the malware scanner, which is not answering. It will appear once it passes; do not send it again.';
    throw new StrataError(error.code, error.status, message, { cause: error, pendingUploadId: uploadId });
  }
}

/** Polls until the server has checked the bytes. After `completeAfterMs` it asks for the check. */
export async function awaitVerdict<Result>(
  transfer: Transfer,
  uploadId: string,
  completeAfterMs: number,
): Promise<Result> {
  transfer.report('checking', transfer.declared.size);
  const startedAtMs = Date.now();
  let askAfterMs = completeAfterMs;
  for (;;) {
    const result = await readVerdict<Result>(transfer, uploadId);
    if (result) return result;

    const waitedMs = Date.now() - startedAtMs;
    if (waitedMs > GIVE_UP_MS) {
      const message = 'The server is still checking the upload. It will appear if it passes.';
      throw new StrataError('BUSY', 0, message, { pendingUploadId: uploadId });
    }
    if (waitedMs >= askAfterMs) {
      askAfterMs = waitedMs + ASK_AGAIN_MS;
      const answer = await askForVerdict<Result>(transfer, 'completeUpload', uploadId);
      if (answer.status !== 202) return answer.body;
    }
    await sleep(pollDelayMs(waitedMs), transfer.signal);
  }
}
