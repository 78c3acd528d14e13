import type { FileChanges } from '../../contract/files/requests.ts';
import type { CompleteRequest } from '../../contract/uploads/requests.ts';
import type { OpenUpload } from '../../contract/uploads/responses.ts';
import { StrataError } from '../error.ts';
import type { UploadFields, UploadOptions } from './options.ts';

/**
 * What the request that begins an upload says beside the declaration, on every way in: all that is not the client's
 * own. So plain JavaScript's `max_downloads` or `pasword` reaches the server, which applies or refuses it.
 */
export function fieldsOf(options: UploadOptions & { readonly size?: unknown }): UploadFields {
  const { signal, onProgress, onResumable, keepPartsOnAbort, resumeUploadId, batch, ...sent } = options;
  const { filename, size, mimeType, sha256, idempotencyKey, ...fields } = sent;
  if (!startsFile(options)) return { ...fields, expiryOf: undefined };
  // Spelled out for a new file, as the routes' defaults differ: the chunk routes would make it public.
  const visibility = fields.visibility ?? (resumeUploadId === undefined ? 'PRIVATE' : undefined);
  return { ...fields, visibility, expiryOf: fields.expiryOf ?? 'version' };
}

/** The upload starts a file of its own, which takes any settings. */
export const startsFile = ({ fileId, folderId }: UploadOptions): boolean =>
  fileId === undefined && folderId === undefined;

/** The same bytes add nothing to a path, so such an upload is spared the two items that a key takes. */
export function isRepeatable(options: UploadOptions): boolean {
  const { folderId, baseVersion, expires, expiresAt, password } = options;
  const others = [baseVersion, expires, expiresAt, password];
  return folderId !== undefined && others.every((field) => field === undefined);
}

/** The server loosens nothing beside `fileId` or `folderId`, and the caller should not think that it had. */
export function refuseLoosening(options: UploadOptions): void {
  const { visibility, password, maxDownloads, allowSuggestions, domain } = options;
  const loosens = visibility === 'PUBLIC' || password === null || password === '' || maxDownloads === null;
  if (startsFile(options) || !(loosens || allowSuggestions !== undefined || domain !== undefined)) return;
  const message = 'An upload into a file or folder can only add protection. Change the rest with updateFile.';
  throw new StrataError('INVALID_FIELD', 0, message);
}

/**
 * How a resuming run's settings differ from those that the upload began with. `complete` commits the
 * protections with the file. It loosens nothing, so the rest has to follow once the file is there.
 */
export function changesOnResuming(
  begun: OpenUpload,
  fields: UploadFields,
): { withCommit: CompleteRequest; afterwards: FileChanges } {
  // These were fixed when the upload began.
  const { fileId, folderId, path, baseVersion, modifiedAt, from, domain, expiryOf, ...settings } = fields;
  const { visibility, password, maxDownloads, allowSuggestions, ...others } = settings;
  const { linkExpiresAt } = others;
  const raisesLimit =
    maxDownloads !== undefined && (maxDownloads ?? Infinity) > (begun.maxDownloads ?? Infinity);
  const withCommit = {
    ...others,
    ...(visibility === 'PRIVATE' && { visibility }),
    ...(password && { password }),
    ...(maxDownloads && !raisesLimit && { maxDownloads }),
  };
  if (begun.fileId !== null || begun.folderId !== null) return { withCommit, afterwards: {} };
  // A link that has ended while the upload stood still is not reopened by a later end.
  const mayBeClosed =
    begun.visibility === 'PRIVATE' || (begun.linkExpiresAt !== null && linkExpiresAt !== undefined);
  const afterwards = {
    // Opening a link clears an end that has passed, so the end is repeated, to be refused in that case.
    ...(visibility === 'PUBLIC' &&
      mayBeClosed && {
        visibility,
        linkExpiresAt: linkExpiresAt === undefined ? begun.linkExpiresAt : linkExpiresAt,
      }),
    ...(password !== undefined && !password && begun.password && { password: null }),
    ...(raisesLimit && { maxDownloads }),
    ...(allowSuggestions !== undefined && { allowSuggestions }),
  };
  return { withCommit, afterwards };
}
