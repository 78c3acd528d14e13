import type { FileHead, Timeline, Version } from '../../model/files.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { rowsOfFile } from '../../rules/rows.ts';
import { lastSegment } from '../../rules/text/paths.ts';
import { isLive } from '../../rules/timeline.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, getMany, queryAll } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { stillAbsent, type Write } from '../../store/write.ts';
import { rebuildTimeline } from '../files/contenders.ts';
import { saveFile } from '../files/save.ts';
import { trashingAt } from '../folders/trash.ts';
import { findUnlisted } from './checkRows.ts';
import type { Finding } from './finding.ts';

const liveAmong = ({ contenders }: Timeline, nowMs: number): Version[] =>
  contenders.filter(({ expiresAtMs }) => !hasExpired(expiresAtMs, nowMs));

/** A version exists for as long as its reference does, and its reference has its real expiry. */
async function realTimeline(file: FileHead, nowMs: number): Promise<{ timeline: Timeline; guards: Write[] }> {
  const named = liveAmong(file.timeline, nowMs);
  const references = await getMany(named.map(keys.reference));
  const contenders = named.flatMap((version) => {
    const reference = references.find(({ versionNumber }) => versionNumber === version.versionNumber);
    return reference ? [{ ...version, expiresAtMs: reference.expiresAtMs }] : [];
  });
  return rebuildTimeline({ ...file, timeline: { ...file.timeline, contenders } }, nowMs);
}

/** The head may keep fewer contenders than there are, but none that is wrong or out of turn. */
function describeTimelineFault(kept: Timeline, real: Timeline, nowMs: number): string | undefined {
  const isInTurn = ({ versionId, expiresAtMs }: Version, turn: number): boolean =>
    real.contenders[turn]?.versionId === versionId && real.contenders[turn].expiresAtMs === expiresAtMs;
  const wrong = liveAmong(kept, nowMs).find((version, turn) => !isInTurn(version, turn));
  if (wrong) return `It wrongly names version ${wrong.versionNumber} as the latest, now or later.`;
  return kept.endsAtMs === real.endsAtMs ? undefined : 'It does not end with its last version.';
}

/** Compares a file's head with the history, the suggestions and the rows that it stands for. */
export async function checkHead(file: Stored<FileHead>): Promise<Finding[]> {
  const nowMs = Date.now();
  const subject = `file ${file.fileId}`;
  const [real, suggestions, unlisted, folder] = await Promise.all([
    isLive(file, nowMs) ? realTimeline(file, nowMs) : undefined,
    queryAll(ranges.suggestions(file.fileId)),
    // Format 2 left the past out of some rows.
    findUnlisted(rowsOfFile(file), file.past ? ['presence'] : []),
    file.place && get(keys.folder(file.place.folderId)),
  ]);
  if (real && file.place && !folder) {
    // The folder may have been deleted or lost. In the trash, the file is hidden and its owner can judge.
    const detached = {
      ...file,
      name: lastSegment(file.place.path),
      place: null,
      trash: file.trash ?? trashingAt(nowMs),
    };
    const gone = stillAbsent(keys.folder(file.place.folderId));
    const mend = (work: UnitOfWork): void => work.add(gone, saveFile(file, detached));
    return [
      {
        kind: 'orphan',
        subject,
        detail: 'Its folder is not in the table, so it belongs in the trash.',
        mend,
      },
    ];
  }
  const faults = [
    real && describeTimelineFault(file.timeline, real.timeline, nowMs),
    suggestions.length !== file.waitingSuggestions &&
      `It counts ${file.waitingSuggestions} suggestions and has ${suggestions.length}.`,
    real &&
      unlisted.length > 0 &&
      "Its row in its owner's list, its folder or the trash is missing or out of date.",
  ].filter((fault) => typeof fault === 'string');
  if (faults.length === 0) return [];

  const { timeline, guards } = real ?? { timeline: file.timeline, guards: [] };
  const mended = { ...file, timeline, waitingSuggestions: suggestions.length };
  const mend = (work: UnitOfWork): void => work.add(guards, saveFile(file, mended));
  const isDisplaced = unlisted.some(({ found }) => found && found.fileId !== file.fileId);
  return [{ kind: 'wrong-head', subject, detail: faults.join(' '), mend: isDisplaced ? undefined : mend }];
}
