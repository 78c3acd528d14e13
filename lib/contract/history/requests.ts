import * as z from 'zod/mini';
import * as field from '../fields.ts';
import { optional } from '../fields.ts';
import { KEEP_LIMITS, LIMITS } from '../limits.ts';
import { PageQuery } from '../paging.ts';

const ends = (unit: 'daily' | 'weekly' | 'monthly'): z.ZodMiniOptional<z.ZodMiniType<number | undefined>> =>
  optional(field.wholeNumber(0, KEEP_LIMITS[unit]));

/** Strict, since a misspelt count would pass for none, and delete what it was meant to keep. */
export const Keep = z.strictObject(
  {
    /** Every instant of this many days. */
    days: field.wholeNumber(1, KEEP_LIMITS.days),
    /** The ends of this many days, weeks and months, in UTC. */
    daily: ends('daily'),
    weekly: ends('weekly'),
    monthly: ends('monthly'),
  },
  { error: 'must be null, or an object with days and no other fields but daily, weekly and monthly' },
);
export type Keep = z.infer<typeof Keep>;

export const ChangesQuery = z.object({
  ...PageQuery.shape,
  /** Only the changes to or from a path that starts so. */
  prefix: optional(field.text()),
  after: optional(field.instant()),
  before: optional(field.instant()),
  /** From an earlier answer. Lists what has changed since, oldest first. */
  since: optional(field.text()),
});
export type ChangesQuery = z.infer<typeof ChangesQuery>;

export const machineName = optional(field.label(LIMITS.snapshotNameLength));

export const NewSnapshotRequest = z.object({
  name: z.optional(z.nullable(field.label(LIMITS.snapshotNameLength))),
  machine: machineName,
  /** Leaves it open, until it is finished. */
  begin: optional(field.flag()),
  /** Gives the name to this earlier time, and not to the present. */
  pastTime: optional(field.instant()),
});
export type NewSnapshotRequest = z.infer<typeof NewSnapshotRequest>;

export const SnapshotChanges = z.object({
  finish: optional(field.flag()),
  /** `null` takes the name away. */
  name: NewSnapshotRequest.shape.name,
});
export type SnapshotChanges = z.infer<typeof SnapshotChanges>;

export const SnapshotsQuery = z.object({
  ...PageQuery.shape,
  /** Only those that started before this time. */
  before: optional(field.instant()),
  /** Only the one with this name or id. */
  find: optional(field.text()),
});
export type SnapshotsQuery = z.infer<typeof SnapshotsQuery>;
