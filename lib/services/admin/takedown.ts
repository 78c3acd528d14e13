import { notFound } from '../../contract/errors.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { isLive } from '../../rules/timeline.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { dismantleStep } from '../files/dismantle.ts';

/** For an admin, who learns whose file it was and nothing of what it held. */
export function takeDownFile(fileId: string, admin: string): Promise<{ owner: string }> {
  return transact(async (work) => {
    const file = isId(fileId) ? await get(keys.file(fileId)) : undefined;
    if (!file || !isLive(file, Date.now())) throw notFound('file');
    await dismantleStep(work, file, { by: admin });
    return { owner: file.owner };
  });
}
