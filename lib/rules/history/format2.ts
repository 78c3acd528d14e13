import type { FileSummary, Version } from '../../model/files.ts';
import type { Past } from '../../model/format2.ts';
import { NO_PRESENCE, openSpanOf } from './presence.ts';
import { type FileEvent, type Recording, withEvent } from './recording.ts';
/**
 * Turns moments of format 2 into history. They name no path, so they tell only of the folder that the file is
 * in, and put it at the path that it has now.
 */
export function replayMoments(
  { fileId, place }: Pick<FileSummary, 'fileId' | 'place'>,
  { folderIds, moments, upgraded }: Pick<Past, 'folderIds' | 'moments' | 'upgraded'>,
  versions: readonly Version[],
): Recording {
  let recording: Recording = { presence: upgraded?.presence ?? NO_PRESENCE, rows: [] };
  if (!place) return recording;
  for (const [atMs, versionNumber, folderIndex] of moments) {
    const stood = openSpanOf(recording.presence);
    const isHere = folderIds[folderIndex] === place.folderId;
    if (!isHere && !stood) continue;
    const version = versions.find((each) => each.versionNumber === versionNumber);
    const isUpload = isHere && version?.createdAtMs === atMs;
    const arrival = isUpload || !recording.presence.span ? 'added' : 'restored';
    const event: FileEvent = {
      action: isHere ? (stood ? 'changed' : arrival) : 'trashed',
      atMs,
      by: isUpload ? version.createdBy : null,
      place,
      held: isHere ? { versionNumber, size: version?.size ?? null } : undefined,
    };
    recording = withEvent(recording, fileId, event, atMs);
  }
  return recording;
}
