import * as z from 'zod/mini';
import * as field from '../fields.ts';
import { optional } from '../fields.ts';
import { attributes, baseVersion, expiry, protections, shareSettings } from '../files/requests.ts';
import { LIMITS } from '../limits.ts';

const newFileSettings = {
  ...shareSettings,
  domain: optional(field.text()),
  /** What a new file's expiry ends: the whole file, or only this version. Each route has its own default. */
  expiryOf: optional(field.oneOf(['file', 'version'])),
};

const hints = { mimeType: optional(field.text(255)), sha256: optional(field.sha256()) };

export const declared = { filename: field.text(), size: field.wholeNumber(0), ...hints };
export const declaredInForm = {
  filename: optional(field.text()),
  size: optional(field.wholeNumber(0)),
  ...hints,
};

const place = {
  fileId: optional(field.text()),
  folderId: optional(field.text()),
  /** Within the folder; the file's name by default. Where it exists, the upload is a new version. */
  path: optional(field.text()),
};

const target = {
  ...place,
  baseVersion,
  ...attributes,
  /** With an upload request's token: the sender's name. */
  from: optional(field.text(LIMITS.senderNameLength)),
};

export const UploadRequest = z.object({
  ...declared,
  ...target,
  ...expiry,
  ...newFileSettings,
  /** Answer 404 `CONTENT_UNKNOWN` where an upload would have to be opened. */
  knownOnly: optional(field.flag()),
});
export type UploadRequest = z.infer<typeof UploadRequest>;

export const UploadForm = z.object({ ...declaredInForm, ...target, ...expiry, ...newFileSettings });
export type UploadForm = z.infer<typeof UploadForm>;

const inBatch = {
  ...UploadForm.shape,
  password: field.refused('Each takes too long to hash, so send that file to POST /api/files/upload'),
};

/** The fields of one file in a batch. */
export const BatchedForm = z.object({
  ...inBatch,
  /** As the header is for a single upload, so the file can be sent again either way. */
  idempotencyKey: optional(field.text(LIMITS.idempotencyKeyLength)),
});

/** Its other fields hold for every file. */
export const BatchForm = z.object({
  ...inBatch,
  /** The fields of each `file` part, in their order. */
  files: z.optional(z.array(BatchedForm)),
  idempotencyKey: field.refused('Give one to each of files, or use the Idempotency-Key header'),
});

const TO_PLACE = 'To upload into a folder, use POST /api/files/upload';

const alwaysNewFile = {
  ...attributes,
  fileId: field.refused('To add a version, use POST /api/files/upload'),
  folderId: field.refused(TO_PLACE),
  path: field.refused(TO_PLACE),
};

export const ShareForm = z.object({ ...declaredInForm, ...expiry, ...newFileSettings, ...alwaysNewFile });

const TO_PROTECT = 'To protect a file, use POST /api/files';

export const PasteForm = z.object({
  ...declaredInForm,
  ...expiry,
  ...alwaysNewFile,
  visibility: optional(field.oneOf(['PUBLIC'], `must be PUBLIC on this route. ${TO_PROTECT}`)),
  password: field.refused(TO_PROTECT),
  maxDownloads: field.refused(TO_PROTECT),
  linkExpiresAt: protections.linkExpiresAt,
});

export const ChunkedUploadRequest = z.object({
  ...declared,
  ...target,
  ...expiry,
  ...newFileSettings,
});
export type ChunkedUploadRequest = z.infer<typeof ChunkedUploadRequest>;

export const CompleteRequest = z.object({
  ...expiry,
  ...protections,
  /** For a client that hashes while it sends. The bytes must match it. */
  sha256: hints.sha256,
  /** These may only repeat what the upload began with. */
  ...place,
});
export type CompleteRequest = z.infer<typeof CompleteRequest>;

export const CompleteChunksRequest = z.object({
  parts: z.array(
    z.object(
      { PartNumber: field.wholeNumber(1, LIMITS.parts), ETag: field.text(200) },
      { error: 'must be {PartNumber, ETag}' },
    ),
    { error: 'must be a list of {PartNumber, ETag}' },
  ),
  ...CompleteRequest.shape,
});
export type CompleteChunksRequest = z.infer<typeof CompleteChunksRequest>;

export const ChunksQuery = z.object({
  sign: optional(field.matching(/^\d{1,5}(-\d{1,5})?$/, 'a part number or a range such as 1-100')),
});

export const OpenUploadsQuery = z.object({ fileId: optional(field.text()) });
