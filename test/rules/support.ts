import { asUser } from '../../lib/model/principals.ts';
import { blankFile } from '../../lib/rules/newFile.ts';
import { timelineOf } from '../../lib/rules/timeline.ts';

export const NOW = 1000;

export const user = (username, admin = false) => asUser({ username, admin });

export const version = (versionNumber, fields = {}) => ({
  versionNumber,
  createdAtMs: 1,
  expiresAtMs: null,
  ...fields,
});

/** Ann's private file, with these versions. */
export const file = (fields = {}, versions = [version(1)]) => ({
  ...blankFile('file', 'ann', 0),
  lastVersionNumber: versions.length,
  timeline: timelineOf(versions, 0),
  ...fields,
});

/** Ann's private folder. */
export const folder = (fields = {}) => ({
  kind: 'folder',
  folderId: 'folder',
  owner: 'ann',
  visibility: 'PRIVATE',
  passwordHash: null,
  linkExpiresAtMs: null,
  linkOpenedAtMs: 0,
  collaborators: [],
  trash: null,
  discarded: false,
  ...fields,
});

/** What a rule gives, or the code that it refuses with. */
export function outcome(rule) {
  try {
    return rule();
  } catch (error) {
    if (!error.code) throw error;
    return error.code;
  }
}
