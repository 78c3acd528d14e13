import type { ScanResult } from '../contract/enums.ts';

/** What the checks found out about some bytes. It does not depend on their name. */
export interface Findings {
  readonly sha256: string;
  readonly size: number;
  readonly detectedType: string | null;
  readonly isText: boolean;
  readonly scan: ScanResult;
}

/** Checked bytes under a name: all that a download needs. */
export interface NamedBytes {
  readonly filename: string;
  readonly mimeType: string;
  readonly sha256: string;
  readonly size: number;
  readonly scan: ScanResult;
  readonly objectKey: string;
}

export type CheckedBytes = NamedBytes & Findings;

export interface Content extends Findings {
  readonly kind: 'content';
  readonly owner: string;
  readonly objectKey: string;
  readonly references: number;
  /** The file that `POST /` last made of these bytes. */
  readonly pasteFileId: string | null;
}

/** A version's hold on its content. It outlives a version that the TTL took, and makes its release happen once. */
export interface Reference extends Pick<Content, 'owner' | 'sha256'> {
  readonly kind: 'reference';
  readonly fileId: string;
  readonly versionNumber: number;
  readonly expiresAtMs: number | null;
}

/** Content, or a suggestion. */
export type Holder =
  Pick<Content, 'owner' | 'sha256'> | { readonly fileId: string; readonly suggestionId: string };

/** Every object in the bucket has one of these, or an open upload. */
export interface StoredObject {
  readonly kind: 'object';
  readonly objectKey: string;
  readonly holder: Holder | null;
  /** When it may be deleted, if it has no holder. */
  readonly discardAtMs: number | null;
  /** No commit can take it any more. */
  readonly discarded: boolean;
  /** Set where the parts of an unfinished upload must go too. */
  readonly multipartId?: string;
}
