import * as z from 'zod/mini';
import { FOLDER_ROLES } from '../enums.ts';
import * as field from '../fields.ts';
import { optional } from '../fields.ts';
import { linkSettings } from '../files/requests.ts';
import { Keep, machineName } from '../history/requests.ts';
import { PageQuery } from '../paging.ts';

const folderSettings = {
  ...linkSettings,
  /** Which times stay whole. `null` keeps every version. */
  keep: z.optional(z.nullable(Keep)),
};

export const NewFolderRequest = z.object({ name: field.text(), ...folderSettings });
export type NewFolderRequest = z.infer<typeof NewFolderRequest>;

export const FolderChanges = z.object({ name: optional(field.text()), ...folderSettings });
export type FolderChanges = z.infer<typeof FolderChanges>;

/** With it, a change answers what its `keep` would delete, and is not made. */
export const DryRunQuery = z.object({ dryRun: optional(field.flag()) });

export const EntriesQuery = z.object({
  ...PageQuery.shape,
  prefix: optional(field.text()),
  /** Lists one level: the files directly under `prefix`, and its `directories`. */
  delimiter: optional(field.oneOf(['/'])),
  q: optional(field.text()),
  /** Lists the folder as it was at this time. */
  at: optional(field.instant()),
  urls: optional(field.flag()),
});
export type EntriesQuery = z.infer<typeof EntriesQuery>;

export const RewindRequest = z.object({
  at: field.instant(),
  dryRun: optional(field.flag()),
  cursor: optional(field.text()),
  machine: machineName,
});
export type RewindRequest = z.infer<typeof RewindRequest>;

export const FolderCollaboratorRequest = z.object({
  username: field.username(),
  role: field.oneOf(FOLDER_ROLES),
});

export const RestoreRequest = z.object({
  /** Brings a folder's file back under another path. */
  path: optional(field.text()),
});

export const EmptyTrashQuery = z.object({
  /** Only that folder's trashed files. An empty id is refused, as it must not come to mean the whole trash. */
  folderId: z.optional(field.text().check(z.minLength(1, { error: "must be a folder's id" }))),
});

export const TrashQuery = z.object({
  ...PageQuery.shape,
  /** Lists that folder's trashed files by path, also for its editors. */
  folderId: optional(field.text()),
  prefix: optional(field.text()),
});
export type TrashQuery = z.infer<typeof TrashQuery>;
