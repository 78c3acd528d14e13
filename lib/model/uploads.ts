import type { ErrorCode } from '../contract/errors.ts';
import type { CheckedBytes } from './content.ts';
import type { WantedExpiry } from './expiry.ts';
import type { CommittedVersion, VersionAttributes } from './files.ts';
import type { Place } from './folders.ts';
import { asUser, type User } from './principals.ts';
import type { Protections, ShareSettings, Suggestion } from './sharing.ts';

export interface NewFileTarget {
  readonly type: 'file' | 'paste';
  readonly fileId: string;
  readonly settings: ShareSettings;
  readonly expiryOf: 'file' | 'version';
}

export interface ExistingFileTarget {
  readonly type: 'version' | 'suggestion';
  readonly fileId: string;
  readonly baseVersion: number | null;
  readonly message: string | null;
  /** For a suggestion: the version that its author names, or else the latest when its upload began. */
  readonly madeOnVersion?: number;
  readonly protections: Protections;
}

/** Whether it makes a file or a version is decided at its commit. */
export interface PathTarget extends Place {
  readonly type: 'path';
  /** The id that the file gets if the path is free, which a 202 has to tell. */
  readonly newFileId: string;
  readonly baseVersion: number | null;
  readonly protections: Protections;
}

/** Always a new file: at `path`, or under a numbered name where that is taken. */
export interface RequestTarget extends Omit<PathTarget, 'type'> {
  readonly type: 'request';
  readonly requestId: string;
  readonly owner: string;
  readonly from?: string;
}

/** A target that has to be looked up. */
export type ExistingTarget = ExistingFileTarget | PathTarget | RequestTarget;

/** What an upload asks for. */
export interface Intent extends VersionAttributes {
  readonly uploader: string;
  /** The uploader had that flag when the upload began. */
  readonly anyType?: boolean;
  readonly filename: string;
  readonly size: number;
  readonly sha256: string | null;
  readonly declaredType: string | null;
  readonly expiry: WantedExpiry;
  readonly target: NewFileTarget | ExistingTarget;
}

export type UploadResult = CommittedVersion | Suggestion;

export type Outcome =
  | { readonly status: 'pending' }
  | { readonly status: 'ready'; readonly result: UploadResult }
  | { readonly status: 'rejected'; readonly code: ErrorCode; readonly message: string };

/** The side of an upload whose bytes go straight to the bucket. */
export interface Transfer {
  readonly objectKey: string;
  /** The account that the upload's size is reserved on. */
  readonly chargedTo: string;
  /** A sender's upload counts among its request's open uploads, and not that account's. Release 0.2.0 counted both. */
  readonly isUncounted?: boolean;
  readonly abandonAtMs: number;
  readonly multipart: { readonly id: string; readonly partSize: number } | null;
}

export interface Upload {
  readonly kind: 'upload';
  readonly uploadId: string;
  readonly intent: Intent;
  readonly transfer: Transfer | null;
  readonly outcome: Outcome;
  /** Set while the bytes have passed every check but the malware scan, so that they are not read again. */
  readonly unscanned?: CheckedBytes;
  /** How often prune has begun to check its bytes. */
  readonly checksTried?: number;
  readonly createdAtMs: number;
  /** When prune should next look at it. */
  readonly reviewAtMs: number;
}

export interface IdempotencyKey {
  readonly kind: 'idempotency';
  readonly username: string;
  readonly keyHash: string;
  readonly fingerprint: string;
  readonly uploadId: string;
  readonly expiresAtMs: number;
}

export function startsFile(target: Intent['target']): target is NewFileTarget {
  return target.type === 'file' || target.type === 'paste';
}

/** For a route whose uploads can only make one kind of result. */
export function asKind<Kind extends UploadResult['kind']>(
  kind: Kind,
  result: UploadResult,
): UploadResult & { kind: Kind } {
  if (result.kind !== kind) throw new Error(`An upload made a ${result.kind}, where a ${kind} was due.`);
  return result as UploadResult & { kind: Kind };
}

/** An upload is judged again at its commit, which S3's event may bring about, with no token at hand. */
export const uploaderOf = ({ uploader: username, anyType }: Pick<Intent, 'uploader' | 'anyType'>): User =>
  asUser({ username, admin: false, anyType });
