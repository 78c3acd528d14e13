import type { Plan } from '../contract/environment.ts';

export interface UserFlags {
  readonly username: string;
  readonly admin: boolean;
  readonly anyType?: boolean;
}

export interface TokenEntry {
  readonly id: string;
  readonly name: string;
  readonly hash: string;
  readonly createdAtMs: number;
  /** Made with AWS credentials and not through the API. The next such token replaces it. */
  readonly isOperators?: boolean;
}

export interface Account extends UserFlags {
  readonly kind: 'account';
  readonly disabled: boolean;
  /** What is not set here follows the stack's default plan. */
  readonly plan: Partial<Plan>;
  readonly tokens: readonly TokenEntry[];
  readonly createdAtMs: number;
}

export interface Counters {
  readonly usedBytes: number;
  /** Used plus reserved. A condition cannot add two attributes, so the sum is what is stored. */
  readonly claimedBytes: number;
  readonly openUploads: number;
  readonly waitingSuggestions: number;
}

export interface Usage extends Counters {
  readonly kind: 'usage';
  readonly username: string;
}

export interface DirectoryEntry {
  readonly kind: 'directory';
  readonly username: string;
}

/** Repeats the account's flags, so that authentication is one read. */
export interface Token extends UserFlags {
  readonly kind: 'token';
  readonly id: string;
  readonly hash: string;
  readonly disabled: boolean;
}

export interface Session {
  readonly kind: 'session';
  readonly hash: string;
  readonly tokenId: string;
  readonly expiresAtMs: number;
}

/**
 * What an open upload or a waiting suggestion adds to an account's counters. An upload that someone else
 * pays for has a second claim, of nothing, by which it is found from its uploader.
 */
export interface Claim extends Counters {
  readonly kind: 'claim';
  readonly username: string;
  readonly claimId: string;
}
