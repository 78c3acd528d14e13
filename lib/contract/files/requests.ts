import * as z from 'zod/mini';
import { PICTURE_SIZES, VISIBILITIES } from '../enums.ts';
import * as field from '../fields.ts';
import { optional } from '../fields.ts';
import { PageQuery } from '../paging.ts';

export const expiry = {
  expiresAt: z.optional(field.expiresAt()),
  expires: optional(field.expires()),
};

export const attributes = {
  /** When the content was last changed where it came from, as ISO 8601. */
  modifiedAt: optional(field.instant()),
};
export type AttributeFields = z.infer<z.ZodMiniObject<typeof attributes>>;

/** Those that files and folders both have. */
export const linkSettings = {
  visibility: z.optional(z.nullable(field.oneOf(VISIBILITIES))),
  password: z.optional(field.password()),
  linkExpiresAt: z.optional(field.expiresAt()),
};

export const protections = {
  ...linkSettings,
  visibility: optional(field.oneOf(VISIBILITIES)),
  maxDownloads: z.optional(field.wholeNumberOrNull(1)),
};

export const shareSettings = { ...protections, allowSuggestions: optional(field.flag()) };

/** Refuses the request unless this is still the latest version's number. */
export const baseVersion = optional(field.wholeNumber(1));

export const RevertRequest = z.object(expiry);
export type RevertRequest = z.infer<typeof RevertRequest>;

export const ExpiryRequest = z.object({ expiresAt: field.expiresAt() });

export const FileChanges = z.object({
  ...shareSettings,
  ...linkSettings,
  ...expiry,
  /** Make the file public and give strangers its latest version, even one that they were never meant to get. */
  publish: optional(field.flag()),
  /** Counts only with `publish`. */
  baseVersion,
  /** Moves the file into this folder, or with `null` out of any. */
  folderId: z.optional(z.nullable(field.text())),
  path: optional(field.text()),
  /** `null` goes back to the latest version's name. */
  name: z.optional(z.nullable(field.text())),
  allowSuggestions: z.optional(z.nullable(field.flag())),
});
export type FileChanges = z.infer<typeof FileChanges>;

export const FilesQuery = z.object({
  ...PageQuery.shape,
  q: optional(field.text()),
  /** Gives the pictures' URLs in the bucket, where they are short-lived and need no token. */
  urls: optional(field.flag()),
});

export const VersionsQuery = z.object({
  ...PageQuery.shape,
  order: optional(field.oneOf(['asc', 'desc'])),
  /** Also finds a file that is in the trash, for those who may restore it. */
  trashed: optional(field.flag()),
});

export const DownloadQuery = z.object({
  redirect: optional(field.flag()),
  /** Show the file in the browser, if its type is one that cannot run. */
  inline: optional(field.flag()),
});

export const ThumbnailQuery = z.object({
  size: optional(field.oneOf(PICTURE_SIZES)),
  /** Any but the latest needs a role. */
  versionId: optional(field.text()),
});

export const DeleteQuery = z.object({
  /** Answers 404 unless it is in the trash at that moment. */
  ifTrashed: optional(field.flag()),
});
export type DeleteQuery = z.infer<typeof DeleteQuery>;
