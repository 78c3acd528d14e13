import type { Entity } from '../model/entity.ts';
import type { FileSummary, VersionRun } from '../model/files.ts';
import { type Intent, startsFile, type Upload, type UploadResult } from '../model/uploads.ts';
import { endOf } from '../rules/expiry.ts';

// Format 1 knew no link's end, published versions, folders or trash. Its items are filled in to format 2 as they are
// read. Each has today's type here, less what is added to it.

/** Nothing says what else strangers were meant to get, so only the head's newest version counts. */
function upgradeFile<File extends FileSummary>(file: File): File {
  const newest = file.visibility === 'PUBLIC' ? file.timeline.contenders[0]?.versionNumber : undefined;
  const published: VersionRun[] = newest === undefined ? [] : [[newest, newest]];
  return { ...file, linkExpiresAtMs: null, published, place: null, trash: null };
}

function upgradeResult(result: UploadResult, { target, expiry }: Intent): UploadResult {
  if (result.kind === 'suggestion') return { ...result, baseVersion: null };
  const endsFile = startsFile(target) && target.expiryOf === 'file';
  const fileExpiresAtMs = endsFile ? endOf(expiry, result.createdAtMs) : null;
  return { ...result, fileExpiresAtMs, carriedLinkEndMs: null };
}

function upgradeUpload(upload: Upload): Upload {
  const { intent, outcome } = upload;
  const target = startsFile(intent.target)
    ? { ...intent.target, settings: { ...intent.target.settings, linkExpiresAtMs: null } }
    : { ...intent.target, protections: {} };
  return {
    ...upload,
    intent: { ...intent, target },
    outcome:
      outcome.status === 'ready' ? { ...outcome, result: upgradeResult(outcome.result, intent) } : outcome,
  };
}

export function fromFormat1(entity: Entity): Entity {
  switch (entity.kind) {
    case 'file':
      return {
        ...upgradeFile(entity),
        past: { folderIds: [], enteredAtMs: 0, pageStartsMs: [], moments: [] },
      };
    case 'listing':
      return upgradeFile(entity);
    case 'suggestion':
      return { ...entity, baseVersion: null };
    case 'upload':
      return upgradeUpload(entity);
    default:
      return entity;
  }
}
