import { hasCode } from '../error.ts';
import { abandon, describeTransfer, hashOf, openingOf, type Stored, type Transfer } from './transfer.ts';
import { awaitVerdict } from './verdict.ts';

/** Says whether the server now holds the upload to that hash. An earlier release ignores the field. */
async function declare({ connection }: Transfer, uploadId: string, sha256: string): Promise<boolean> {
  // `complete` keeps what it is asked for, even as it answers that the bytes are still to come.
  await connection.run('completeUpload', { uploadId, json: { sha256 } }).catch((error: unknown) => {
    if (!hasCode(error, 'UPLOAD_INCOMPLETE')) throw error;
  });
  const open = await connection.body('listUploads');
  return open.some((upload) => upload.uploadId === uploadId && upload.sha256 === sha256);
}

/**
 * Sends at once, and hashes alongside. The upload's end is held back until the server has the hash, so that not even
 * S3's event can commit unverified bytes. Where that cannot be made sure of, it cancels the upload and gives nothing.
 */
export async function sendWhileHashing(
  { connection, content, options }: Transfer,
  send: (transfer: Transfer) => Promise<Stored>,
): Promise<Stored | undefined> {
  const stop = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
  const transfer = describeTransfer(connection, content, { ...options, signal });
  const inDoubt = new Error('The hash could not be declared.');
  let undeclaredId: string | undefined;
  let declaredHash: string | undefined;

  async function hashAndDeclare(uploadId: string): Promise<void> {
    undeclaredId = uploadId;
    const sha256 = await hashOf(transfer, () => undefined);
    // Two reads side by side could agree on a mix of two states.
    if ('hasChanged' in content && (await content.hasChanged?.())) throw inDoubt;
    if (!(await declare(transfer, uploadId, sha256))) throw inDoubt;
    undeclaredId = undefined;
    declaredHash = sha256;
  }

  function declareHash(uploadId: string): Promise<void> {
    const declared = hashAndDeclare(uploadId);
    declared.catch((error: unknown) => stop.abort(error));
    return declared;
  }

  try {
    const uploaded = await send({ ...transfer, declareHash });
    // Without a hash to go by, a key may have given the result of other content.
    return uploaded.sha256 === declaredHash ? uploaded : undefined;
  } catch (error) {
    stop.abort(error);
    // No later run could tell that it is of the same content.
    if (undeclaredId) await abandon(transfer, undeclaredId);
    if (signal.reason === inDoubt || hasCode(signal.reason, 'IDEMPOTENCY_KEY_REUSED')) return undefined;
    throw signal.reason;
  }
}

/** What the transfer's key has made of this content, where its first request named no hash. */
export async function recallUnhashed(transfer: Transfer, inParts: boolean): Promise<Stored | undefined> {
  const { sha256, ...declared } = transfer.declared;
  const opening = openingOf({ ...transfer, declared });
  const opened = await (inParts ? transfer.connection.body('startChunks', opening) : transfer.post(opening));
  if (!('uploadId' in opened)) return opened.sha256 === sha256 ? opened : undefined;
  const uploaded = await awaitVerdict(transfer, opened.uploadId, 0).catch((error: unknown) => {
    if (!hasCode(error, 'UPLOAD_INCOMPLETE')) throw error;
  });
  return uploaded && uploaded.sha256 === sha256 ? uploaded : undefined;
}
