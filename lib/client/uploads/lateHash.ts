import type { Uploaded } from '../../contract/files/responses.ts';
import { pathOf } from '../../contract/routes.ts';
import type { ChunkedUpload, UploadTicket } from '../../contract/uploads/responses.ts';
import { hasCode } from '../error.ts';
import type { Connection } from '../transport/connection.ts';
import { idempotencyHeader } from '../transport/headers.ts';
import type { Content } from '../transport/platform.ts';
import type { UploadOptions } from './options.ts';
import { fieldsOf } from './settings.ts';
import { abandon, describeTransfer, hashOf, listUploads, type Transfer } from './transfer.ts';
import { awaitVerdict } from './verdict.ts';

/** Says whether the server now holds the upload to that hash. An earlier release ignores the field. */
async function declare({ connection }: Transfer, uploadId: string, sha256: string): Promise<boolean> {
  // `complete` keeps what it is asked for, even as it answers that the bytes are still to come.
  await connection
    .call('POST', pathOf('completeUpload', { uploadId }), { json: { sha256 } })
    .catch((error: unknown) => {
      if (!hasCode(error, 'UPLOAD_INCOMPLETE')) throw error;
    });
  const open = await listUploads(connection, undefined);
  return open.some((upload) => upload.uploadId === uploadId && upload.sha256 === sha256);
}

/**
 * Sends at once, and hashes alongside. The upload's end is held back until the server has the hash, so that not even
 * S3's event can commit unverified bytes. Where that cannot be made sure of, it cancels the upload and gives nothing.
 */
export async function sendWhileHashing(
  connection: Connection,
  content: Content,
  options: UploadOptions,
  send: (transfer: Transfer) => Promise<Uploaded>,
): Promise<Uploaded | undefined> {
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
    if (undeclaredId) await abandon(transfer, pathOf('cancelUpload', { uploadId: undeclaredId }));
    if (signal.reason === inDoubt || hasCode(signal.reason, 'IDEMPOTENCY_KEY_REUSED')) return undefined;
    throw signal.reason;
  }
}

/** What the transfer's key has made of this content, where its first request named no hash. */
export async function recallUnhashed(
  transfer: Transfer,
  route: 'upload' | 'startChunks',
  options: UploadOptions,
): Promise<Uploaded | undefined> {
  const { sha256, ...unhashed } = transfer.declared;
  const { uploadId } = await transfer.connection.body<UploadTicket | ChunkedUpload>(
    'POST',
    pathOf(route, {}),
    {
      json: { ...unhashed, ...fieldsOf(options) },
      headers: idempotencyHeader(transfer.idempotencyKey),
    },
  );
  const uploaded = await awaitVerdict<Uploaded>(transfer, uploadId, 0).catch((error: unknown) => {
    if (!hasCode(error, 'UPLOAD_INCOMPLETE')) throw error;
  });
  return uploaded && uploaded.sha256 === sha256 ? uploaded : undefined;
}
