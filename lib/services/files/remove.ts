import { ApiError } from '../../contract/errors.ts';
import type { DeleteQuery } from '../../contract/files/requests.ts';
import type { FileHead } from '../../model/files.ts';
import type { User } from '../../model/principals.ts';
import { isLive, shapesTimeline } from '../../rules/timeline.ts';
import { withoutBytes } from '../../rules/versions.ts';
import { transact } from '../../store/transact.ts';
import { deleteVersions } from '../content/release.ts';
import { rebuildTimeline } from './contenders.ts';
import { dismantleStep } from './dismantle.ts';
import { openFile } from './head.ts';
import { openVersion, type VersionIds } from './history.ts';
import { saveFile } from './save.ts';

export function assertDeletable({ trash }: Pick<FileHead, 'trash'>, { ifTrashed }: DeleteQuery): void {
  if (ifTrashed && !trash)
    throw new ApiError('NOT_FOUND', 'It is no longer in the trash, so it was left alone.');
}

export async function deleteFile(fileId: string, principal: User, query: DeleteQuery): Promise<void> {
  await transact(async (work) => {
    const { file } = await openFile(fileId, principal, 'delete');
    assertDeletable(file, query);
    await dismantleStep(work, file, { by: principal.username });
  });
}

export function deleteVersion(ids: VersionIds, principal: User): Promise<{ isFileGone: boolean }> {
  return transact(async (work) => {
    const { file, version, nowMs } = await openVersion(ids, principal, 'delete');
    const [, { timeline, guards }] = await Promise.all([
      deleteVersions(work, file.owner, [version]),
      shapesTimeline(file.timeline, version)
        ? rebuildTimeline(file, nowMs, new Map([[version.versionNumber, null]]))
        : { timeline: file.timeline, guards: [] },
    ]);
    const next = { ...withoutBytes(file, version.size), timeline };
    const isFileGone = !isLive(next, nowMs);
    work.add(
      guards,
      saveFile(file, { ...next, discarded: isFileGone }, { by: principal.username, isDeletion: true }),
    );
    return { isFileGone };
  });
}
