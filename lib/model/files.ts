import type { Collaborator } from '../contract/sharing/responses.ts';
import type { NamedBytes } from './content.ts';
import type { Place, Trashing } from './folders.ts';
import type { Past } from './format2.ts';
import type { Presence } from './history.ts';
import type { ShareSettings } from './sharing.ts';

/** What an upload says of its content beside the bytes. A revert or a rewind brings it back with them. */
export interface VersionAttributes {
  readonly modifiedAtMs?: number;
  /** The file's name while this is its latest version, where that is not to be `filename`. */
  readonly keptName?: string;
}

export interface Version extends NamedBytes, VersionAttributes {
  readonly kind: 'version';
  readonly fileId: string;
  readonly owner: string;
  readonly versionId: string;
  readonly versionNumber: number;
  readonly createdBy: string;
  /** The name that the sender gave, where it came by an upload request. */
  readonly from?: string;
  readonly createdAtMs: number;
  readonly expiresAtMs: number | null;
}

/** A version as its commit answers for it, also when asked again later. */
export interface CommittedVersion extends Version {
  readonly fileExpiresAtMs: number | null;
  /** Set where the version would have lengthened its file's link, which was given this end instead. */
  readonly carriedLinkEndMs: number | null;
  /** It was there before the upload, which had the same bytes. */
  readonly unchanged?: true;
}

/** Enough of a file's history to tell its latest version at any later time; see timeline.ts. */
export interface Timeline {
  readonly contenders: readonly Version[];
  /** When the last version expires. */
  readonly endsAtMs: number | null;
}

/** The first and the last of some consecutive version numbers. */
export type VersionRun = readonly [number, number];

/** What a file's head and its rows in lists have in common. */
export interface FileSummary extends ShareSettings {
  readonly fileId: string;
  readonly owner: string;
  /** Set by a rename. */
  readonly name: string | null;
  readonly createdAtMs: number;
  readonly expiresAtMs: number | null;
  readonly timeline: Timeline;
  /** The versions that strangers may be given, oldest first. */
  readonly published: readonly VersionRun[];
  /** No folder's link gives a version up to this number: a password or a limit, since taken off, kept it out. */
  readonly withheldThrough?: number;
  readonly waitingSuggestions: number;
  readonly place: Place | null;
  readonly trash: Trashing | null;
  readonly presence: Presence;
  /** Set where a rewind made it, in the place of a file that had left the folder. */
  readonly copyOf?: string;
  /** The sizes of all its versions, added up. */
  readonly versionBytes: number;
}

export interface FileHead extends FileSummary {
  readonly kind: 'file';
  readonly lastVersionNumber: number;
  /** Set until a head from an earlier format is upgraded, which comes before any other change to it. */
  readonly past?: Past;
  readonly collaborators: readonly Collaborator[];
  /** Deleted, and waiting to be taken apart. */
  readonly discarded: boolean;
  /** It was deleted or purged, and did not expire, so its name must leave its folders' histories. */
  readonly isErased?: boolean;
}

/** The row of a file that is in no folder and not in the trash. */
export interface Listing extends FileSummary {
  readonly kind: 'listing';
}

/** A file's row in its folder, which also keeps its path: in the trash too, until a move takes it. */
export interface Entry extends FileSummary {
  readonly kind: 'entry';
  readonly place: Place;
  readonly lastVersionNumber: number;
}

export interface TrashedFile extends FileSummary {
  readonly kind: 'trashedFile';
  readonly trash: Trashing;
}
