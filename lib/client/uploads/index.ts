import type { Me } from '../../contract/accounts/responses.ts';
import type { Uploaded } from '../../contract/files/responses.ts';
import { LIMITS, MB } from '../../contract/limits.ts';
import type { Suggestion } from '../../contract/sharing/responses.ts';
import type { FieldsOf } from '../../contract/types.ts';
import type { OpenUpload, UploadTicket } from '../../contract/uploads/responses.ts';
import { hasCode, StrataError } from '../error.ts';
import type { Connection } from '../transport/connection.ts';
import { contentOf } from '../transport/content.ts';
import type { Uploadable } from '../transport/platform.ts';
import type { AccountCache } from './account.ts';
import { fitsBatch, type SendInBatch } from './batch.ts';
import { resumeChunked, sendChunked, sendChunkedByRequest, startChunked } from './chunked.ts';
import { sendForm } from './form.ts';
import { recallUnhashed, sendWhileHashing } from './lateHash.ts';
import type { SuggestionFields, SuggestOptions, UploadOptions } from './options.ts';
import { sendPresigned } from './presigned.ts';
import { refuseLoosening, startsFile } from './settings.ts';
import { describeTransfer, openingOf, type Stored, type Transfer, withHash } from './transfer.ts';

/** Up to this size, just sending the bytes is quicker than asking the server anything first. */
const SEND_UNASKED_BYTES = MB;
/** A single PUT cannot resume, so it is not used past this size whatever the server allows. */
const SINGLE_PUT_BYTES = 100 * MB;
/** A smaller file is hashed sooner than the requests that declare a hash late are answered. */
const HASH_FIRST_BYTES = 32 * MB;

async function claimKnown(transfer: Transfer): Promise<Stored | UploadTicket | undefined> {
  const { json, headers } = openingOf(transfer);
  try {
    return await transfer.connection.body('upload', { json: { ...json, knownOnly: true }, headers });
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
async function mayBeHeld({ connection, content: { size }, options }: Transfer, me: Me): Promise<boolean> {
  // A folder may be someone else's, whose content this account's total does not count.
  if (me.usedBytes >= size || options.folderId !== undefined) return true;
  const open = await connection.body('listUploads', { query: { fileId: options.fileId } });
  return open.some((upload) => upload.size === size);
}

async function upload(
  unhashed: Transfer,
  account: AccountCache,
  sendInBatch: SendInBatch,
): Promise<Stored | UploadTicket | undefined> {
  const { connection, content, options } = unhashed;
  const { size } = content;
  if (fitsBatch(size, options)) return sendInBatch(unhashed);
  if (connection.requestToken !== undefined) {
    const inParts = size > LIMITS.inlineBytes || options.resumeUploadId !== undefined;
    return (inParts ? sendChunkedByRequest : sendForm)(await withHash(unhashed));
  }
  if (options.resumeUploadId !== undefined) return resumeChunked(await withHash(unhashed));
  if (size <= SEND_UNASKED_BYTES) return sendForm(await withHash(unhashed));

  const isSlowToHash = size > HASH_FIRST_BYTES && options.sha256 === undefined;
  // What the account holds, and a refusal, are taken only from a fresh answer.
  const me = await account(options.signal, ({ plan }) => !isSlowToHash && size <= plan.maxFileSize);
  if (startsFile(options)) refuseOversize(size, me);
  const { maxUploadSize, maxChunkedUploadSize } = me.server;
  const inParts = size > maxUploadSize || (size > SINGLE_PUT_BYTES && size <= maxChunkedUploadSize);

  if (isSlowToHash && !(await mayBeHeld(unhashed, me))) {
    const uploaded = await sendWhileHashing(unhashed, inParts ? startChunked : sendPresigned);
    if (uploaded) return uploaded;
  }
  const transfer = await withHash(unhashed);
  try {
    if (!inParts && size > LIMITS.inlineBytes) return await sendPresigned(transfer);
    // This also has the settings and expiry judged before any part is sent.
    const known = await claimKnown(transfer);
    return known ?? (await (inParts ? sendChunked(transfer, me.username) : sendForm(transfer)));
  } catch (error) {
    if (size <= HASH_FIRST_BYTES || !hasCode(error, 'IDEMPOTENCY_KEY_REUSED')) throw error;
    const earlier = await recallUnhashed(transfer, inParts);
    if (earlier) return earlier;
    throw error;
  }
}

async function suggest(
  unhashed: Transfer,
  fileId: string,
  options: SuggestOptions,
): Promise<Stored | UploadTicket> {
  const { message, baseVersion, madeOnVersion, expiresAt, expires, password } = options;
  const fields: SuggestionFields = { message, baseVersion, madeOnVersion, expiresAt, expires };
  const post: Transfer['post'] = async (call) => {
    const answer = await unhashed.connection.call('suggest', { ...call, fileId, password });
    return answer.status === 202 ? answer.body : answer.body.data;
  };
  const transfer = await withHash({ ...unhashed, fields, post });
  return transfer.content.size > LIMITS.inlineBytes ? sendPresigned(transfer) : sendForm(transfer);
}

/** Versions and suggestions share the routes that finish an upload, so the contract allows either there. */
const otherResult = (): StrataError =>
  new StrataError(
    'UNEXPECTED_RESPONSE',
    200,
    'The server answered with the result of another kind of upload.',
  );

export const uploadMethods = (api: Connection, account: AccountCache, sendInBatch: SendInBatch) =>
  ({
    /**
     * Uploads a new file, with `fileId` a new version, or with `folderId` to a path. Resolves once it can be downloaded.
     * With `baseVersion`, it fails with `VERSION_CONFLICT` unless that is still the latest version's number.
     * A new file is private, even with a password, unless `visibility` is `PUBLIC`.
     */
    async upload(content: Uploadable, options: UploadOptions = {}): Promise<Uploaded> {
      const opened = await contentOf(content, api.platform);
      refuseLoosening(options);
      const result = await upload(describeTransfer(api, opened, options), account, sendInBatch);
      if (result && 'versionId' in result) return result;
      throw otherResult();
    },
    /** Proposes new content for someone else's file. An expiry is a request, which the owner may apply. */
    async suggest(fileId: string, content: Uploadable, options: SuggestOptions = {}): Promise<Suggestion> {
      const transfer = describeTransfer(api, await contentOf(content, api.platform), options);
      const result = await suggest(transfer, fileId, options);
      if ('author' in result) return result;
      throw otherResult();
    },
    /** Unfinished uploads that you began or that use your quota; with `fileId`, those into that file. */
    listUploads: (options?: FieldsOf<'listUploads', 'query'>): Promise<OpenUpload[]> =>
      api.body('listUploads', { query: { fileId: options?.fileId } }),
    cancelUpload: (uploadId: string) => api.run('cancelUpload', { uploadId }),
  }) as const;
