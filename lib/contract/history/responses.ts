import * as z from 'zod/mini';
import { count, pagination, time } from '../answers.ts';
import { CHANGE_ACTIONS } from '../enums.ts';

export const Change = z.object({
  id: z.string(),
  at: time,
  action: z.enum(CHANGE_ACTIONS),
  fileId: z.string(),
  /** `null` where the file left the folder, or has since been deleted for good. */
  path: z.nullable(z.string()),
  /** Where it was moved from. */
  fromPath: z.nullable(z.string()),
  /** Of the version that the change brought to the folder, or else took from it. */
  versionNumber: z.nullable(count),
  size: z.nullable(count),
  /** `null` for what time did, and for what an earlier release did not record. */
  by: z.nullable(z.string()),
});
export type Change = z.infer<typeof Change>;

export const Changes = z.object({
  success: z.literal(true),
  data: z.array(Change),
  /** Send it back to get what changes next. */
  since: z.string(),
  pagination,
});

export const Snapshot = z.object({
  id: z.string(),
  name: z.nullable(z.string()),
  by: z.string(),
  machine: z.nullable(z.string()),
  startedAt: time,
  /** A time at which the folder was whole. `null` until it is finished. */
  at: z.nullable(time),
  /** When the folder was last found unchanged since. */
  confirmedAt: z.nullable(time),
  /** It was left open for a day, and cannot finish. */
  interrupted: z.boolean(),
  /** For a rewind: the time that it went back to. A rewind to `startedAt` undoes it. */
  rewoundTo: z.nullable(time),
  /** The changes while it was open. For one that was never open, those since the snapshot before. */
  added: count,
  changed: count,
  moved: count,
  trashed: count,
  /** In the answer to naming it, where the name cannot keep its versions. */
  warning: z.optional(z.string()),
});
export type Snapshot = z.infer<typeof Snapshot>;

export const Snapshots = z.object({
  success: z.literal(true),
  data: z.array(Snapshot),
  /** Once `keep` has thinned the history: before this time, the folder is whole only at `keptTimes`. */
  thinnedBefore: z.nullable(time),
  keptTimes: z.array(time),
  pagination,
});

/** What a `keep` would delete now. */
export const KeepPreview = z.object({
  versions: count,
  bytes: count,
  /** It stopped for time, so there may be more. */
  more: z.boolean(),
});
export type KeepPreview = z.infer<typeof KeepPreview>;

/** What an answer about the past says of its gaps. */
export const gaps = {
  /** Whether this page or batch lacks nothing of what stood there. */
  complete: z.boolean(),
  /** The files from then that have been deleted for good, whose names are gone too. */
  erased: count,
  /** For a time that is thinned out: the last kept time before it, or `null` if there is none. */
  nearestKeptAt: z.optional(z.nullable(time)),
};
export type Gaps = z.infer<z.ZodMiniObject<typeof gaps>>;
