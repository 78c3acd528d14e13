import type { FileHead } from '../../model/files.ts';
import type { Cause } from '../../rules/history/changes.ts';
import { isLive } from '../../rules/timeline.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { querySlice } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { erase } from '../../store/write.ts';
import { deleteVersions, type Freed } from '../content/release.ts';
import { guardUnseen } from './contenders.ts';
import { removeFile, saveFile } from './save.ts';

/** Each takes up to four writes. The rest of a transaction is for the head, its rows and guards, and its history. */
const VERSIONS_PER_STEP = 15;
const SHARES_PER_STEP = 4;

/** Whether `forgetFile` has work to do before the head may go. */
function leavesTraces(file: FileHead, { isWithFolder }: Cause): boolean {
  const isErased = file.discarded ? file.isErased : isLive(file, Date.now());
  return file.presence.movedAtMs !== null || (file.place !== null && isErased === true && !isWithFolder);
}

export interface Dismantled {
  readonly freed: Freed;
  /** Only suggestions and traces can be left. */
  readonly isBare: boolean;
  readonly hasTraces: boolean;
}

/**
 * Takes one transaction's worth off a file. The first step makes it vanish, and for most files is also
 * the last. Any other stays behind as discarded, which brings the release function to go on.
 */
export async function dismantleStep(
  work: UnitOfWork,
  file: Stored<FileHead>,
  cause: Cause,
): Promise<Dismantled> {
  const { rows } = await querySlice(ranges.versions(file.fileId), { limit: VERSIONS_PER_STEP + 1 });
  const versions = rows.slice(0, VERSIONS_PER_STEP).map(({ entity }) => entity);
  const freed = await deleteVersions(work, file.owner, versions);
  // Once the head is gone, nothing would find a version that the query came too early for.
  const highest = rows[VERSIONS_PER_STEP]?.entity.versionNumber ?? file.lastVersionNumber;
  work.add(guardUnseen(file.fileId, [1, highest], new Set(rows.map(({ entity }) => entity.versionNumber))));

  const leaving = file.collaborators.slice(0, SHARES_PER_STEP);
  const collaborators = file.collaborators.slice(SHARES_PER_STEP);
  work.add(leaving.map(({ username }) => erase(keys.share(username, file))));

  const isBare = rows.length === versions.length && collaborators.length === 0;
  const hasTraces = leavesTraces(file, cause);
  if (isBare && file.waitingSuggestions === 0 && !hasTraces) work.add(removeFile(file, cause));
  else if (!file.discarded || leaving.length > 0)
    work.add(saveFile(file, { ...file, collaborators, discarded: true }, cause));
  return { freed, isBare, hasTraces };
}
