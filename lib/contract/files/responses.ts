import * as z from 'zod/mini';
import { count, time } from '../answers.ts';
import { ROLES, SCAN_RESULTS, VISIBILITIES } from '../enums.ts';

export const content = {
  filename: z.string(),
  size: count,
  mimeType: z.string(),
  sha256: z.string(),
  scan: z.enum(SCAN_RESULTS),
};

export const shownAttributes = {
  /** As its upload gave it, or else `createdAt`. */
  modifiedAt: time,
};
export type Attributes = z.infer<z.ZodMiniObject<typeof shownAttributes>>;

export const Version = z.object({
  versionId: z.string(),
  versionNumber: count,
  ...content,
  createdAt: time,
  ...shownAttributes,
  /** A user, or `request:` and the id of the upload request that it came by. */
  createdBy: z.string(),
  /** The name that a sender gave. Nothing vouches for it. */
  from: z.optional(z.string()),
  expiresAt: z.nullable(time),
  /** When it will really be gone: its own expiry, or its file's if that is sooner. */
  endsAt: z.nullable(time),
});
export type Version = z.infer<typeof Version>;

export const Uploaded = z.object({
  fileId: z.string(),
  ...Version.shape,
  /** Set where this version would have lengthened a public link, whose old end became `linkExpiresAt`. */
  carriedLinkExpiresAt: z.optional(time),
  /** Set where an upload to a path had the latest version's bytes, which is then the version described. */
  unchanged: z.optional(z.literal(true)),
});
export type Uploaded = z.infer<typeof Uploaded>;

export const shownLinkSettings = {
  visibility: z.enum(VISIBILITIES),
  password: z.boolean(),
  /** From this time on it is private. Nothing is deleted. */
  linkExpiresAt: z.nullable(time),
};
export type ShownLinkSettings = z.infer<z.ZodMiniObject<typeof shownLinkSettings>>;

const link = {
  ...shownLinkSettings,
  /** Whether the link gives strangers the latest version now. */
  published: z.boolean(),
  /** When it will stop doing so, for whatever cause; `null` for never, or where nothing is published. */
  linkEndsAt: z.nullable(time),
  /** The link has reached its download limit. */
  usedUp: z.boolean(),
};

/** `null` for what is no picture, until they are made, and for a guest of a limited link. */
export const pictures = { thumbnailUrl: z.nullable(z.string()), previewUrl: z.nullable(z.string()) };

export const FileRow = z.object({
  fileId: z.string(),
  filename: z.string(),
  latestVersion: Version,
  url: z.string(),
  ...pictures,
  ...link,
  createdAt: time,
  /** When the whole file ends. */
  expiresAt: z.nullable(time),
  waitingSuggestions: count,
});
export type FileRow = z.infer<typeof FileRow>;

export const VersionExpiry = z.object({
  fileId: z.string(),
  latestVersion: z.pick(Version, { versionId: true, versionNumber: true, expiresAt: true, endsAt: true }),
});
export type VersionExpiry = z.infer<typeof VersionExpiry>;

export const FileInfo = z.object({
  id: z.string(),
  name: z.string(),
  size: count,
  mimeType: z.string(),
  /** Of the version that is described. */
  versionNumber: count,
  url: z.string(),
  urlPath: z.string(),
  downloadUrl: z.string(),
  ...pictures,
  ...link,
  allowSuggestions: z.boolean(),
  createdAt: time,
  /** The file's own expiry, or that of its longest-lived version if it is sooner. */
  expiresAt: z.nullable(time),
  downloads: count,
  maxDownloads: z.nullable(count),
  /** These two are absent while the file's first version is still being checked. */
  sha256: z.optional(z.string()),
  scan: z.optional(z.enum(SCAN_RESULTS)),
  /** These are given only to the owner and collaborators. */
  role: z.optional(z.enum(['OWNER', ...ROLES])),
  owner: z.optional(z.string()),
  /** These two likewise, and they are `null` for someone with no role on the folder. */
  folderId: z.optional(z.nullable(z.string())),
  path: z.optional(z.nullable(z.string())),
  /** Given only to the owner. */
  waitingSuggestions: z.optional(count),
});
export type FileInfo = z.infer<typeof FileInfo>;

export const DownloadLink = z.object({ url: z.string(), expiresAt: time });
export type DownloadLink = z.infer<typeof DownloadLink>;
