import type { Entity } from '../model/entity.ts';
import type { FileSummary } from '../model/files.ts';
import type { Past } from '../model/format2.ts';
import type { Presence } from '../model/history.ts';
import { replayMoments } from '../rules/history/format2.ts';
import { NO_PRESENCE } from '../rules/history/presence.ts';
import type { FileRow } from '../rules/rows.ts';

// Format 2 recorded no history for a folder, and knew no `keep`. Its items are filled in as they are read, with
// enough to judge access. A file's history is written by services/files/upgrade.ts.

function presenceOf(file: FileSummary, past: Past | undefined): Presence {
  if (!past) return NO_PRESENCE;
  const { presence } = replayMoments(file, past, file.timeline.contenders);
  return { ...presence, enteredAtMs: past.enteredAtMs };
}

export function fromFormat2(entity: Entity): Entity {
  switch (entity.kind) {
    case 'file':
      return { ...entity, presence: presenceOf(entity, entity.past), versionBytes: 0 };
    case 'entry':
    case 'listing':
    case 'trashedFile': {
      const { past, ...row }: FileRow & { past?: Past } = entity;
      return { ...row, presence: presenceOf(row, past), versionBytes: 0 };
    }
    case 'folder':
      return { ...entity, keep: null };
    default:
      return entity;
  }
}
