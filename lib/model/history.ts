import type { ChangeAction } from '../contract/enums.ts';
import type { Place } from './folders.ts';
/** From `fromMs` up to, but not including, `untilMs`, which is `null` while it lasts. */
export interface Interval {
  readonly fromMs: number;
  readonly untilMs: number | null;
}

/** A row of a folder's log. */
export interface Change {
  readonly kind: 'change';
  readonly folderId: string;
  /** Sorts by time. */
  readonly changeId: string;
  readonly action: ChangeAction;
  readonly fileId: string;
  readonly path: string | null;
  readonly fromPath: string | null;
  readonly versionNumber: number;
  readonly size: number | null;
  readonly by: string | null;
}

/** A time in which one path held one version. */
export interface Span extends Interval {
  readonly kind: 'span';
  readonly folderId: string;
  /** `null` once the file has been deleted for good, when the span only marks a gap. */
  readonly path: string | null;
  /** In the place of that path: hashes of its directories, so that a list of another one stays complete. */
  readonly directoryHashes?: readonly string[];
  readonly fileId: string;
  /** 0 where it is not known. */
  readonly versionNumber: number;
  readonly size: number | null;
  /** The row that began it, and any that ended it and began no other. They are scrubbed and thinned with it. */
  readonly changeIds: readonly string[];
}

/** A file's time in one folder, from first to last, whatever it did in between. */
export interface Stay extends Interval {
  readonly folderId: string;
  /** When it last came in, or back from the trash. */
  readonly sinceMs: number;
  /** The first and the last version that were made there since it last came in. */
  readonly made: readonly [number, number];
}

/** A time in which a version was the latest, and in the folder that its file is in. */
export type Turn = readonly [versionNumber: number, fromMs: number, untilMs: number];

/** What a file's head must know to go on with its folder's history without reading it. */
export interface Presence {
  /** Its last span in the folder that it is in. */
  readonly span: Omit<Span, 'kind' | 'folderId' | 'path' | 'fileId'> | null;
  readonly stays: readonly Stay[];
  /** A few earlier ones, which tell what the folder's link may give; see access.ts. */
  readonly turns: readonly Turn[];
  /** When it came to the folder that it is in, or began there anew by an upload to its path in the trash. */
  readonly enteredAtMs: number;
  /** When it last left a path. Until it has, it has no former places. */
  readonly movedAtMs: number | null;
}

/** Leads from a file to the spans under a path that it has left. */
export interface FormerPlace extends Place {
  readonly kind: 'formerPlace';
  readonly fileId: string;
}

/** The copy that a rewind made of a file that had left the folder, so that the next one makes no other. */
export interface Copy {
  readonly kind: 'copy';
  readonly folderId: string;
  readonly originalId: string;
  readonly fileId: string;
}

export interface Sizes {
  readonly files: number;
  readonly bytes: number;
  readonly historyBytes: number;
  readonly trashBytes: number;
}

export interface ChangeCounts {
  readonly added: number;
  readonly changed: number;
  readonly moved: number;
  readonly trashed: number;
  /** Of every kind that alters what stands in the folder. */
  readonly changes: number;
}

/** Added to in place. The counts run from the folder's start, so a snapshot's are the difference of two. */
export interface Totals extends Partial<Sizes & ChangeCounts> {
  readonly kind: 'totals';
  readonly folderId: string;
}

export interface Snapshot {
  readonly kind: 'snapshot';
  readonly folderId: string;
  /** Sorts by its start. */
  readonly snapshotId: string;
  readonly name: string | null;
  readonly by: string;
  readonly machine: string | null;
  readonly startedAtMs: number;
  readonly atMs: number | null;
  readonly confirmedAtMs: number | null;
  readonly rewoundToMs: number | null;
  /** The folder's counts at its two ends. They are equal while it is open. */
  readonly before: ChangeCounts;
  readonly after: ChangeCounts;
}

/** What thinning has deleted, or is about to. It only ever grows, whatever becomes of `keep`. */
export interface Thinned {
  /** Before this time, the folder is whole only at `keptTimesMs`. */
  readonly beforeMs: number;
  readonly keptTimesMs: readonly number[];
  /** The log lacks no row from this time on. */
  readonly logFromMs: number;
}

/** Prune's walk over a folder's history, which thins it. */
export interface Review {
  readonly dueAtMs: number;
  readonly stage: 'trash' | 'spans' | 'gaps' | 'snapshots';
  readonly after: string | null;
  /** So far: how many rows it has read, and the soonest that a span which it spared can go. */
  readonly rowsRead: number;
  readonly nextAtMs: number | null;
}

/** Apart from the folder's head, which every upload is conditional on. */
export interface History {
  readonly kind: 'history';
  readonly folderId: string;
  readonly lastSnapshot: Snapshot | null;
  /** The last that was begun and finished, and is no rewind, whether or not it changed anything. */
  readonly lastPush: (Pick<Snapshot, 'by' | 'machine'> & { readonly atMs: number }) | null;
  /** The open snapshot that last came to nothing, so that its finish can be repeated. */
  readonly droppedSnapshotId: string | null;
  readonly lastRewindId: string | null;
  readonly names: readonly (Pick<Snapshot, 'snapshotId' | 'atMs'> & { readonly name: string })[];
  /** The end of a day that fell within a snapshot, and that snapshot's start, which is kept in its place. */
  readonly shiftedEnds: readonly (readonly [endMs: number, startedAtMs: number])[];
  readonly thinned: Thinned | null;
  readonly review: Review | null;
  /** Set until the past of every file from format 2 has been recorded: the last path that has been. */
  readonly upgrade: { readonly after: string | null } | null;
}
