import type { Visibility } from '../contract/enums.ts';
import type { Findings, NamedBytes } from './content.ts';
import type { WantedExpiry } from './expiry.ts';

export interface LinkSettings {
  /** Holds only until `linkExpiresAtMs`; see link.ts. */
  readonly visibility: Visibility;
  readonly passwordHash: string | null;
  readonly linkExpiresAtMs: number | null;
}

export interface ShareSettings extends LinkSettings {
  readonly maxDownloads: number | null;
  readonly allowSuggestions: boolean;
  readonly domain: string | null;
}

/** What a request asks of a link that already has settings. */
export interface Protections {
  readonly visibility?: 'PRIVATE';
  readonly passwordHash?: string;
  readonly maxDownloads?: number;
  readonly linkExpiresAtMs?: number | null;
}

/** Apart from the head, so that a busy link does not collide with its file's commits. */
export interface DownloadCount {
  readonly kind: 'downloads';
  readonly fileId: string;
  readonly downloads: number;
}

/** A row of "shared with me". Only the file's head grants access. */
export interface Share {
  readonly kind: 'share';
  readonly username: string;
  readonly fileId: string;
  readonly createdAtMs: number;
}

/** Tells an owner where to look for waiting suggestions. Only the file's head knows whether there still are any. */
export interface Awaiting {
  readonly kind: 'awaiting';
  readonly owner: string;
  readonly fileId: string;
  readonly expiresAtMs: number;
}

export interface WrongPasswords {
  readonly kind: 'wrongPasswords';
  /** Or a folder's id. */
  readonly fileId: string;
  readonly addressHash: string;
  readonly triedAtMs: readonly number[];
}

/** Lets an address go on with a download that a limited link has counted. */
export interface CountedDownload {
  readonly kind: 'countedDownload';
  readonly fileId: string;
  /** Of the version and the address. */
  readonly downloadHash: string;
  readonly expiresAtMs: number;
}

export interface Suggestion extends NamedBytes, Findings {
  readonly kind: 'suggestion';
  readonly fileId: string;
  readonly suggestionId: string;
  readonly author: string;
  readonly message: string | null;
  /** The version that it was made on. Format 1 did not record it. */
  readonly baseVersion: number | null;
  /** Asked for the version that it would become. */
  readonly expiry: WantedExpiry;
  readonly createdAtMs: number;
  readonly expiresAtMs: number;
}
