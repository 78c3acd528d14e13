import * as z from 'zod/mini';
import { count, time } from '../answers.ts';
import { VISIBILITIES } from '../enums.ts';
import { FileInfo, Uploaded } from '../files/responses.ts';
import { Suggestion } from '../sharing/responses.ts';

export const FileInChecking = z.object({ ...FileInfo.shape, statusUrl: z.string() });
export type FileInChecking = z.infer<typeof FileInChecking>;

export const UploadTicket = z.object({
  uploadId: z.string(),
  method: z.literal('PUT'),
  uploadUrl: z.string(),
  headers: z.record(z.string(), z.string()),
  statusUrl: z.string(),
  urlExpiresAt: time,
});
export type UploadTicket = z.infer<typeof UploadTicket>;

export const UploadVerdict = z.object({
  status: z.enum(['ready', 'rejected']),
  result: z.optional(z.union([Uploaded, Suggestion])),
  error: z.optional(z.object({ status: count, code: z.string(), message: z.string() })),
});
export type UploadVerdict = z.infer<typeof UploadVerdict>;

export const UploadStatus = z.object({
  uploadId: z.string(),
  ...UploadVerdict.shape,
  status: z.enum(['pending', 'ready', 'rejected']),
});
export type UploadStatus = z.infer<typeof UploadStatus>;

export const OpenUpload = z.object({
  uploadId: z.string(),
  /** Only this user can finish it. Whoever pays for it can cancel it, too. */
  uploader: z.string(),
  /** The name that a sender gave, where `uploader` is an upload request. */
  from: z.optional(z.string()),
  filename: z.string(),
  size: count,
  sha256: z.nullable(z.string()),
  /** `null` where the upload starts a new file, or goes to a path. */
  fileId: z.nullable(z.string()),
  folderId: z.nullable(z.string()),
  path: z.nullable(z.string()),
  baseVersion: z.nullable(count),
  domain: z.nullable(z.string()),
  /** `null` where the upload goes into a file, which keeps its own. */
  visibility: z.nullable(z.enum(VISIBILITIES)),
  password: z.boolean(),
  maxDownloads: z.nullable(count),
  linkExpiresAt: z.nullable(time),
  /** The expiry that it asks for, counted as if it finished now. */
  expiresAt: z.nullable(time),
  /** What that expiry ends. `null` where the upload goes into a file or a folder. */
  expiryOf: z.nullable(z.enum(['file', 'version'])),
  /** `null` where the upload is not chunked. */
  partSize: z.nullable(count),
  /** Its bytes have arrived, and it finishes by itself once the malware check answers. */
  awaitsScan: z.boolean(),
  createdAt: time,
});
export type OpenUpload = z.infer<typeof OpenUpload>;

export const ChunkedUpload = z.object({ uploadId: z.string(), partSize: count });
export type ChunkedUpload = z.infer<typeof ChunkedUpload>;

export const PartUrl = z.object({ url: z.string(), partNumber: count });
export type PartUrl = z.infer<typeof PartUrl>;

export const StoredPart = z.object({ PartNumber: count, ETag: z.string(), Size: count });
export type StoredPart = z.infer<typeof StoredPart>;

export const ChunkedProgress = z.object({
  ...ChunkedUpload.shape,
  parts: z.array(StoredPart),
  urls: z.optional(z.array(PartUrl)),
});
export type ChunkedProgress = z.infer<typeof ChunkedProgress>;
