import type { CompleteRequest } from '../../contract/uploads/requests.ts';
import type { ChunkedProgress, OpenUpload } from '../../contract/uploads/responses.ts';
import { hasCode, StrataError } from '../error.ts';
import type { UploadOptions } from './options.ts';
import { sendParts } from './parts.ts';
import { changesOnResuming } from './settings.ts';
import { abandon, openingOf, type Stored, type Transfer } from './transfer.ts';
import { askForVerdict, awaitVerdict } from './verdict.ts';

/** Two uploads of one file at the same time must not take each other for an interrupted one. */
const running = new Set<string>();

/** How long a large upload's check may take before the server is asked whether something holds it up. */
const CHECK_PATIENCE_MS = 5000;

const otherContent = (): StrataError =>
  new StrataError(
    'CHECKSUM_MISMATCH',
    0,
    'This is not the content that the upload began with. Choose that, or upload this anew.',
  );

const cannotResume = (): StrataError =>
  new StrataError('NOT_FOUND', 404, 'That upload cannot be resumed: it has finished, or was cancelled.');

/** Keeps other runs off the upload while `work` lasts, and cancels it if this run is cancelled. */
async function whileRunning<Result>(
  transfer: Transfer,
  uploadId: string,
  work: () => Promise<Result>,
): Promise<Result> {
  running.add(uploadId);
  try {
    return await work();
  } catch (error) {
    const isCancelled = transfer.signal?.aborted && !transfer.options.keepPartsOnAbort;
    if (isCancelled) await abandon(transfer, uploadId, 'cancelChunks');
    throw error;
  } finally {
    running.delete(uploadId);
  }
}

async function finish(transfer: Transfer, upload: ChunkedProgress, json?: CompleteRequest): Promise<Stored> {
  const hashDeclared = transfer.declareHash?.(upload.uploadId);
  const parts = await sendParts(transfer, upload);
  await hashDeclared;
  transfer.report('checking', transfer.declared.size);
  await askForVerdict(transfer, upload.uploadId, { ...json, parts });
  return awaitVerdict(transfer, upload.uploadId, CHECK_PATIENCE_MS);
}

/** Gives nothing where the upload has been cancelled since it was listed. */
async function continueUpload(
  transfer: Transfer,
  begun: { uploadId: string; sha256: string | null | undefined },
  changes: CompleteRequest,
): Promise<Stored | undefined> {
  const { uploadId } = begun;
  let progress: ChunkedProgress;
  try {
    progress = await transfer.connection.body('getChunks', { uploadId });
  } catch (error) {
    if (hasCode(error, 'NOT_FOUND', 'UPLOAD_ABANDONED')) return undefined;
    if (!hasCode(error, 'UPLOAD_FINISHED')) throw error;
    // All its parts have arrived, so another upload would only make a second file.
    await askForVerdict(transfer, uploadId, changes);
    return awaitVerdict(transfer, uploadId, CHECK_PATIENCE_MS);
  }
  if (begun.sha256 !== null) return finish(transfer, progress, changes);
  // It began with no hash, so the parts that it has may be of other content.
  return finish(transfer, { ...progress, parts: [] }, { ...changes, sha256: transfer.declared.sha256 });
}

async function resume(transfer: Transfer, begun: OpenUpload): Promise<Stored | undefined> {
  const { withCommit, afterwards } = changesOnResuming(begun, transfer.fields);
  const uploaded = await whileRunning(transfer, begun.uploadId, () =>
    continueUpload(transfer, begun, withCommit),
  );
  if (uploaded && Object.keys(afterwards).length > 0) {
    await transfer.connection
      .forTransfer(undefined)
      .run('updateFile', { fileId: uploaded.fileId, json: afterwards })
      .catch((cause: unknown) => {
        if (!(cause instanceof StrataError)) throw cause;
        const message = `The file is stored as ${uploaded.fileId}, but loosening the settings that it began with failed. ${cause.message}`;
        throw new StrataError(cause.code, cause.status, message, { cause });
      });
  }
  return uploaded;
}

/** Finishes the upload that `resumeUploadId` names. A new one in its place would lack its settings. */
export async function resumeChunked(transfer: Transfer): Promise<Stored> {
  const { size, sha256 } = transfer.declared;
  const { fileId, resumeUploadId } = transfer.options;
  const open = await transfer.connection.body('listUploads', { query: { fileId } });
  const begun = open.find(({ uploadId }) => uploadId === resumeUploadId);
  if (begun && (begun.size !== size || (begun.sha256 ?? sha256) !== sha256)) throw otherContent();
  const uploaded = begun && (await resume(transfer, begun));
  if (uploaded) return uploaded;
  throw cannotResume();
}

export async function startChunked(transfer: Transfer): Promise<Stored> {
  const { connection, options } = transfer;
  const started = await connection.body('startChunks', openingOf(transfer));
  const { uploadId } = started;
  options.onResumable?.(uploadId);
  const uploaded = await whileRunning(transfer, uploadId, () =>
    options.idempotencyKey === undefined
      ? finish(transfer, { ...started, parts: [] })
      : continueUpload(transfer, { uploadId, sha256: transfer.declared.sha256 }, {}),
  );
  if (!uploaded) throw cannotResume();
  return uploaded;
}

/** A sender may list nothing, so only its key or `resumeUploadId` resumes. The server's check tells if the content differs. */
export async function sendChunkedByRequest(transfer: Transfer): Promise<Stored> {
  const { resumeUploadId: uploadId } = transfer.options;
  if (uploadId === undefined) return startChunked(transfer);
  const begun = { uploadId, sha256: transfer.declared.sha256 };
  const uploaded = await whileRunning(transfer, uploadId, () => continueUpload(transfer, begun, {}));
  if (!uploaded) throw cannotResume();
  if (uploaded.sha256 !== begun.sha256) throw otherContent();
  return uploaded;
}

/** What an upload's expiry ends is fixed when it begins. */
function endsTheSame(open: OpenUpload, { expiryOf = 'version', expires, expiresAt }: UploadOptions): boolean {
  return (expires ?? expiresAt ?? null) === null || (open.expiryOf ?? expiryOf) === expiryOf;
}

/** Carries on an interrupted upload of the same content to the same file or path, or starts one. */
export async function sendChunked(transfer: Transfer, username: string): Promise<Stored> {
  const { connection, declared, options } = transfer;
  const { fileId, folderId, baseVersion, domain } = options;
  const path = folderId === undefined ? undefined : (options.path ?? declared.filename).replaceAll('\\', '/');
  const interrupted = (await connection.body('listUploads', { query: { fileId } })).find(
    (open) =>
      open.uploader === username &&
      open.partSize !== null &&
      open.sha256 === declared.sha256 &&
      open.size === declared.size &&
      open.filename.normalize() === declared.filename.normalize() &&
      open.fileId === (fileId ?? null) &&
      open.folderId === (folderId ?? null) &&
      open.path?.normalize() === path?.normalize() &&
      open.baseVersion === (baseVersion ?? null) &&
      endsTheSame(open, options) &&
      open.domain === (domain?.toLowerCase() ?? null) &&
      !running.has(open.uploadId),
  );
  const resumed = interrupted && (await resume(transfer, interrupted));
  return resumed ?? startChunked(transfer);
}
