import { ApiError } from '../contract/errors.ts';
import type { Reference } from '../model/content.ts';
import type { FileHead, Version } from '../model/files.ts';
import type { Suggestion } from '../model/sharing.ts';
import type { Intent } from '../model/uploads.ts';

export function assertDeclaredHash(intent: Intent, sha256: string): void {
  if (intent.sha256 !== null && intent.sha256 !== sha256) {
    throw new ApiError(
      'CHECKSUM_MISMATCH',
      `The bytes that arrived have the sha256 ${sha256}, not the declared one. Upload again.`,
    );
  }
}

export function assertBaseVersion(baseVersion: number | null, latest: Version | undefined): void {
  if (baseVersion !== null && baseVersion !== latest?.versionNumber) {
    const found = latest ? `the latest version is ${latest.versionNumber}` : 'there is no file at that path';
    throw new ApiError(
      'VERSION_CONFLICT',
      `baseVersion is ${baseVersion}, but ${found}. Fetch it and apply your change to that.`,
    );
  }
}

/** Whether accepting the suggestion would replace a version that its author was not looking at. */
export function isOutdated({ baseVersion, createdAtMs }: Suggestion, latest: Version): boolean {
  return baseVersion === null ? latest.createdAtMs > createdAtMs : latest.versionNumber !== baseVersion;
}

export function referenceOf({ owner, sha256, fileId, versionNumber, expiresAtMs }: Version): Reference {
  return { kind: 'reference', owner, sha256, fileId, versionNumber, expiresAtMs };
}

/** The name of a file that has not been renamed, and lies in no folder. */
export const nameGivenBy = (latest: Pick<Version, 'filename' | 'keptName'>): string =>
  latest.keptName ?? latest.filename;

/** A file once a version of this size has gone. */
export const withoutBytes = (file: FileHead, size: number): FileHead => ({
  ...file,
  versionBytes: Math.max(0, file.versionBytes - size),
});
