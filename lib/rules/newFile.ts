import type { RetentionSettings } from '../contract/environment.ts';
import type { WantedExpiry } from '../model/expiry.ts';
import type { FileHead } from '../model/files.ts';
import type { ShareSettings } from '../model/sharing.ts';
import type { Intent, NewFileTarget } from '../model/uploads.ts';
import { requestedExpiry, sooner } from './expiry.ts';
import { NO_PRESENCE } from './history/presence.ts';
import { hasOwnProtection } from './link.ts';
import { naturalEnd } from './retention.ts';
import { EMPTY_TIMELINE } from './timeline.ts';

export const UNSHARED: ShareSettings = {
  visibility: 'PRIVATE',
  passwordHash: null,
  maxDownloads: null,
  linkExpiresAtMs: null,
  allowSuggestions: false,
  domain: null,
};

/** A private file before its first version. */
export function blankFile(fileId: string, owner: string, nowMs: number): FileHead {
  return {
    kind: 'file',
    fileId,
    owner,
    name: null,
    ...UNSHARED,
    createdAtMs: nowMs,
    expiresAtMs: null,
    timeline: EMPTY_TIMELINE,
    published: [],
    lastVersionNumber: 0,
    collaborators: [],
    waitingSuggestions: 0,
    place: null,
    trash: null,
    presence: NO_PRESENCE,
    versionBytes: 0,
    discarded: false,
  };
}

/** A trashed file whose path gets new content. It keeps its history, and nothing that was set for what it held. */
export function restartFile(trashed: FileHead): FileHead {
  return {
    ...trashed,
    ...UNSHARED,
    ...(hasOwnProtection(trashed) && { withheldThrough: trashed.lastVersionNumber }),
    expiresAtMs: null,
    published: [],
    collaborators: [],
    trash: null,
  };
}

/** A new file in no folder, with the requested expiry put on it or on its first version. */
export function startFile(
  { uploader, size, expiry }: Intent,
  { type, fileId, settings, expiryOf }: NewFileTarget,
  retention: RetentionSettings,
  nowMs: number,
): { file: FileHead; versionExpiry: WantedExpiry } {
  const file = { ...blankFile(fileId, uploader, nowMs), ...settings };
  if (expiryOf === 'version') return { file, versionExpiry: expiry };
  const limitMs = type === 'paste' ? naturalEnd({ size, createdAtMs: nowMs }, retention) : null;
  return {
    file: { ...file, expiresAtMs: sooner(requestedExpiry(expiry, nowMs), limitMs) },
    versionExpiry: null,
  };
}
