import type { Me } from '../../contract/accounts/responses.ts';
import type { Uploaded } from '../../contract/files/responses.ts';
import { LIMITS, MB } from '../../contract/limits.ts';
import { pathOf } from '../../contract/routes.ts';
import type { Suggestion } from '../../contract/sharing/responses.ts';
import type { OpenUpload } from '../../contract/uploads/responses.ts';
import { hasCode, StrataError } from '../error.ts';
import type { Connection } from '../transport/connection.ts';
import { contentOf } from '../transport/content.ts';
import { idempotencyHeader, passwordHeader } from '../transport/headers.ts';
import type { Content, Uploadable } from '../transport/platform.ts';
import { type AccountMemory, rememberAccount } from './account.ts';
import { batcher, fitsBatch, type SendInBatch } from './batch.ts';
import { resumeChunked, sendChunked, sendChunkedByRequest, startChunked } from './chunked.ts';
import { sendForm } from './form.ts';
import { recallUnhashed, sendWhileHashing } from './lateHash.ts';
import type { SuggestOptions, UploadOptions } from './options.ts';
import { sendPresigned } from './presigned.ts';
import { fieldsOf, refuseLoosening, startsFile } from './settings.ts';
import { beginTransfer, describeTransfer, type Destination, listUploads, type Transfer } from './transfer.ts';

export interface UploadMethods {
  /**
   * Uploads a new file, with `fileId` a new version, or with `folderId` to a path. Resolves once it can be downloaded.
   * A new file is private, even with a password, unless `visibility` is `PUBLIC`.
   */
  upload(content: Uploadable, options?: UploadOptions): Promise<Uploaded>;
  /** Proposes new content for someone else's file. An expiry is a request, which the owner may apply. */
  suggest(fileId: string, content: Uploadable, options?: SuggestOptions): Promise<Suggestion>;
  /** Unfinished uploads that you began or that use your quota; with `fileId`, those into that file. */
  listUploads(options?: { fileId?: string | undefined }): Promise<OpenUpload[]>;
  cancelUpload(uploadId: string): Promise<void>;
}

/** Up to this size, just sending the bytes is quicker than asking the server anything first. */
const SEND_UNASKED_BYTES = MB;
/** A single PUT cannot resume, so it is not used past this size whatever the server allows. */
const SINGLE_PUT_BYTES = 100 * MB;
/** A smaller file is hashed sooner than the requests that declare a hash late are answered. */
const HASH_FIRST_BYTES = 32 * MB;

async function claimKnown(transfer: Transfer, destination: Destination): Promise<Uploaded | undefined> {
  const json = { ...transfer.declared, ...destination.fields, knownOnly: true };
  try {
    const call = { json, headers: idempotencyHeader(transfer.idempotencyKey) };
    return await transfer.connection.body<Uploaded>('POST', destination.path, call);
  } catch (error) {
    // A key that sent the bytes gives its result only by the way that they took.
    if (hasCode(error, 'CONTENT_UNKNOWN', 'IDEMPOTENCY_KEY_REUSED')) return undefined;
    throw error;
  }
}

/** Spares hashing gigabytes for a refusal. An upload into a file or folder is held to the owner's plan instead. */
function refuseOversize(size: number, { plan }: Me): void {
  if (size <= plan.maxFileSize) return;
  const message = `The file has ${size} bytes, and your plan allows ${plan.maxFileSize} a file.`;
  throw new StrataError('FILE_TOO_LARGE', 413, message);
}

/** Only its hash lets the server say that it holds the content, whole or in part, and so spare the sending. */
async function mayBeHeld(
  connection: Connection,
  size: number,
  me: Me,
  options: UploadOptions,
): Promise<boolean> {
  // A folder may be someone else's, whose content this account's total does not count.
  if (me.usedBytes >= size || options.folderId !== undefined) return true;
  const open = await listUploads(connection.forTransfer(options.signal), options.fileId);
  return open.some((upload) => upload.size === size);
}

async function upload(
  connection: Connection,
  { account, sendInBatch }: { readonly account: AccountMemory; readonly sendInBatch: SendInBatch },
  content: Content,
  options: UploadOptions,
): Promise<Uploaded> {
  refuseLoosening(options);
  const destination = { path: pathOf('upload', {}), fields: fieldsOf(options) };
  const { size } = content;
  if (fitsBatch(size, options))
    return sendInBatch(describeTransfer(connection, content, options), destination, options);
  if (connection.requestToken !== undefined) {
    const transfer = await beginTransfer(connection, content, options);
    const inParts = size > LIMITS.inlineBytes || options.resumeUploadId !== undefined;
    return inParts ? sendChunkedByRequest(transfer, options) : sendForm(transfer, destination);
  }
  if (options.resumeUploadId !== undefined) {
    return resumeChunked(await beginTransfer(connection, content, options), options);
  }
  if (size <= SEND_UNASKED_BYTES) {
    return sendForm(await beginTransfer(connection, content, options), destination);
  }

  const isSlowToHash = size > HASH_FIRST_BYTES && options.sha256 === undefined;
  // What the account holds, and a refusal, are taken only from a fresh answer.
  const me = await account(options.signal, ({ plan }) => !isSlowToHash && size <= plan.maxFileSize);
  if (startsFile(options)) refuseOversize(size, me);
  const { maxUploadSize, maxChunkedUploadSize } = me.server;
  const inParts = size > maxUploadSize || (size > SINGLE_PUT_BYTES && size <= maxChunkedUploadSize);
  const sendWhole = (transfer: Transfer): Promise<Uploaded> =>
    sendPresigned(transfer, destination, (body) => body as Uploaded);

  if (isSlowToHash && !(await mayBeHeld(connection, size, me, options))) {
    const uploaded = await sendWhileHashing(connection, content, options, (transfer) =>
      inParts ? startChunked(transfer, options) : sendWhole(transfer),
    );
    if (uploaded) return uploaded;
  }
  const transfer = await beginTransfer(connection, content, options);
  try {
    if (!inParts && size > LIMITS.inlineBytes) return await sendWhole(transfer);
    // This also has the settings and expiry judged before any part is sent.
    const known = await claimKnown(transfer, destination);
    return (
      known ??
      (await (inParts ? sendChunked(transfer, options, me.username) : sendForm(transfer, destination)))
    );
  } catch (error) {
    if (size <= HASH_FIRST_BYTES || !hasCode(error, 'IDEMPOTENCY_KEY_REUSED')) throw error;
    const earlier = await recallUnhashed(transfer, inParts ? 'startChunks' : 'upload', options);
    if (earlier) return earlier;
    throw error;
  }
}

async function suggest(
  connection: Connection,
  fileId: string,
  content: Content,
  options: SuggestOptions,
): Promise<Suggestion> {
  const { message, baseVersion, madeOnVersion, expiresAt, expires, password } = options;
  const destination = {
    path: pathOf('suggest', { fileId }),
    fields: { message, baseVersion, madeOnVersion, expiresAt, expires },
    headers: passwordHeader(password),
  };
  const unwrap = (body: unknown): Suggestion => (body as { data: Suggestion }).data;
  const transfer = await beginTransfer(connection, content, options);
  return content.size > LIMITS.inlineBytes
    ? sendPresigned(transfer, destination, unwrap)
    : unwrap(await sendForm(transfer, destination));
}

export function uploadMethods(connection: Connection): UploadMethods {
  const shared = { account: rememberAccount(connection), sendInBatch: batcher(connection) };
  return {
    upload: async (content, options = {}) =>
      upload(connection, shared, await contentOf(content, connection.platform), options),
    suggest: async (fileId, content, options = {}) =>
      suggest(connection, fileId, await contentOf(content, connection.platform), options),
    listUploads: (options) => listUploads(connection, options?.fileId),
    cancelUpload: (uploadId) => connection.delete(pathOf('cancelUpload', { uploadId })),
  };
}
