import type { FileChanges } from '../../contract/files/requests.ts';
import type { OpenUpload } from '../../contract/uploads/responses.ts';
import { StrataError } from '../error.ts';
import type { UploadOptions } from './options.ts';

/** All that `upload` reads, and `size`, which only the content can give. */
const KNOWN_OPTIONS: Record<keyof UploadOptions | 'size', 0> = {
  ...{ filename: 0, mimeType: 0, sha256: 0, size: 0, modifiedAt: 0, from: 0, idempotencyKey: 0 },
  ...{ fileId: 0, baseVersion: 0, folderId: 0, path: 0, expiresAt: 0, expires: 0, expiryOf: 0 },
  ...{ visibility: 0, password: 0, maxDownloads: 0, linkExpiresAt: 0, allowSuggestions: 0, domain: 0 },
  ...{ signal: 0, onProgress: 0, onResumable: 0, keepPartsOnAbort: 0, resumeUploadId: 0, batch: 0 },
};

/** Plain JavaScript can pass `max_downloads` or `pasword`. The server applies or refuses those, and ignores the rest. */
function unknownOptions(options: UploadOptions): object {
  const isPlain = (value: unknown): boolean =>
    ['string', 'number', 'boolean'].includes(typeof value) || value instanceof Date;
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => !(name in KNOWN_OPTIONS) && isPlain(value)),
  );
}

/** What the request that begins an upload says beside the declaration, on every way in. */
export function fieldsOf(options: UploadOptions): object {
  const { fileId, folderId, path, modifiedAt, baseVersion, expiresAt, expires, domain, from } = options;
  const { password, maxDownloads, linkExpiresAt, allowSuggestions } = options;
  const visibility = visibilityOf(options);
  const settings = { visibility, password, maxDownloads, linkExpiresAt, allowSuggestions, domain };
  const target = { fileId, folderId, path, modifiedAt, baseVersion, from };
  // Spelled out for a new file, as the routes' defaults differ.
  const expiryOf = startsFile(options) ? (options.expiryOf ?? 'version') : undefined;
  return { ...unknownOptions(options), ...target, expiresAt, expires, expiryOf, ...settings };
}

/** The upload starts a file of its own, which takes any settings. */
export const startsFile = ({ fileId, folderId }: UploadOptions): boolean =>
  fileId === undefined && folderId === undefined;

/** The same bytes add nothing to a path, so such an upload is spared the two items that a key takes. */
export function isRepeatable({
  folderId,
  baseVersion,
  expires,
  expiresAt,
  password,
}: UploadOptions): boolean {
  return (
    folderId !== undefined &&
    [baseVersion, expires, expiresAt, password].every((field) => field === undefined)
  );
}

/** It is always spelled out for a new file, as the chunk routes would otherwise make that public. */
function visibilityOf(options: UploadOptions): UploadOptions['visibility'] {
  return (
    options.visibility ??
    (startsFile(options) && options.resumeUploadId === undefined ? 'PRIVATE' : undefined)
  );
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
  options: UploadOptions,
): { withCommit: FileChanges; afterwards: FileChanges } {
  const { password, maxDownloads, linkExpiresAt, expiresAt, expires, allowSuggestions } = options;
  const visibility = visibilityOf(options);
  const raisesLimit =
    maxDownloads !== undefined && (maxDownloads ?? Infinity) > (begun.maxDownloads ?? Infinity);
  const withCommit = {
    ...unknownOptions(options),
    expiresAt,
    expires,
    linkExpiresAt,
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
