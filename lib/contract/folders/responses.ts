import * as z from 'zod/mini';
import { count, pagination, time } from '../answers.ts';
import { FOLDER_ROLES, REWIND_ACTIONS, VISIBILITIES } from '../enums.ts';
import { pictures, shownAttributes, shownLinkSettings } from '../files/responses.ts';
import { gaps, Snapshot } from '../history/responses.ts';

/** A folder as its link shows it. */
export const GuestFolder = z.object({
  id: z.string(),
  name: z.string(),
  url: z.string(),
  ...shownLinkSettings,
  createdAt: time,
});
export type GuestFolder = z.infer<typeof GuestFolder>;

export const Folder = z.object({
  ...GuestFolder.shape,
  owner: z.string(),
  role: z.enum(['OWNER', ...FOLDER_ROLES]),
  keep: z.nullable(
    z.object({
      days: count,
      daily: z.optional(count),
      weekly: z.optional(count),
      monthly: z.optional(count),
    }),
  ),
  /** The last one that was finished. */
  lastSnapshot: z.nullable(Snapshot),
  /** The last one that was begun and finished, and is no rewind, even if it found nothing changed. */
  lastPush: z.nullable(z.object({ at: time, by: z.string(), machine: z.nullable(z.string()) })),
  /** These four are `null` until a large folder from an earlier release has been counted. */
  files: z.nullable(count),
  /** Of the latest versions, of the older ones, and of all versions in the trash. Shared content counts each time. */
  bytes: z.nullable(count),
  historyBytes: z.nullable(count),
  trashBytes: z.nullable(count),
});
export type Folder = z.infer<typeof Folder>;

export const Folders = z.object({ success: z.literal(true), data: z.array(Folder), pagination });

/** A file in a folder, as one of its versions. */
export const Entry = z.object({
  id: z.string(),
  path: z.string(),
  size: count,
  sha256: z.string(),
  mimeType: z.string(),
  versionId: z.string(),
  versionNumber: count,
  /** When the version was made. */
  createdAt: time,
  ...shownAttributes,
  /** Of the file's own link, as it is now. */
  visibility: z.enum(VISIBILITIES),
  /** That link has reached its download limit. */
  usedUp: z.boolean(),
  /** For members, while the folder's link is open and with no `at`: whether its guests get this file. */
  inLink: z.optional(z.boolean()),
  /** For members, where the version came by an upload request: that request, and the name that its sender gave. */
  requestId: z.optional(z.string()),
  from: z.optional(z.nullable(z.string())),
  ...pictures,
  /** With `?urls=true`: a short-lived URL in the bucket. */
  url: z.optional(z.string()),
});
export type Entry = z.infer<typeof Entry>;

export const Entries = z.object({
  success: z.literal(true),
  data: z.array(Entry),
  /** With a delimiter. Each is a whole prefix that ends in a slash, such as `2031/trip/`. */
  directories: z.optional(z.array(z.string())),
  /** With `at`: the paths whose version from then has since expired or been deleted. */
  unrecoverable: z.optional(z.array(z.string())),
  ...z.partial(z.object(gaps)).shape,
  pagination,
});
export type Entries = z.infer<typeof Entries>;

export const RewindReport = z.object({
  reverted: count,
  restored: count,
  moved: count,
  trashed: count,
  unrecoverable: count,
  ...gaps,
  /** Each file that was counted, at its path from then. One that was both moved and reverted is here twice. */
  changes: z.array(z.object({ id: z.string(), path: z.string(), action: z.enum(REWIND_ACTIONS) })),
  /** Just before the rewind's first change, by the server's clock. A rewind to the first batch's undoes them all. */
  undoAt: time,
  /** Whether `undoAt` is from an earlier call that this one goes on with, or repeats to no effect. */
  resumed: z.boolean(),
  nextCursor: z.nullable(z.string()),
});
export type RewindReport = z.infer<typeof RewindReport>;

export const FolderCollaborator = z.object({ username: z.string(), role: z.enum(FOLDER_ROLES) });
export type FolderCollaborator = z.infer<typeof FolderCollaborator>;

export const Trashed = z.object({
  id: z.string(),
  type: z.enum(['file', 'folder']),
  name: z.string(),
  trashedAt: time,
  /** `null` where an earlier release trashed it. */
  trashedBy: z.nullable(z.string()),
  /** When it is deleted for good, by the trash or by its own expiry. A named snapshot puts that off to the year 9999. */
  purgeAt: time,
  /** All that it holds, older versions included. `null` until that has been counted. */
  totalBytes: z.nullable(count),
  /** The rest are `null` for a folder, and the first two for a file that was in none. */
  folderId: z.nullable(z.string()),
  path: z.nullable(z.string()),
  size: z.nullable(count),
});
export type Trashed = z.infer<typeof Trashed>;

export const Trash = z.object({ success: z.literal(true), data: z.array(Trashed), pagination });

export const EmptiedTrash = z.object({
  deleted: count,
  /** It stopped for time. Call it again. */
  more: z.boolean(),
});
export type EmptiedTrash = z.infer<typeof EmptiedTrash>;
