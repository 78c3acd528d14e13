import type { StrataClient } from '../../client/client.ts';
import { hasCode, StrataError } from '../../client/error.ts';
import type { Folder } from '../../contract/folders/responses.ts';
import type { Snapshot } from '../../contract/history/responses.ts';
import type { Problem } from '../bulk/bulk.ts';
import { CommandError } from '../failure.ts';
import { findSnapshot } from '../remote/history.ts';
import { formatTime } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

/** Another push may well skip these too, so the folder is as whole as it can be. A busy log changes during each. */
const LASTING = new Set([
  'FAILED',
  'FILE_CHANGED',
  'UNFIT_NAME',
  'SYMBOLIC_LINK',
  'SPECIAL_FILE',
  'INVALID_PATH',
  'INVALID_FILENAME',
  'PATH_TAKEN',
  'FILE_TOO_LARGE',
  'TYPE_DENIED',
  'EXECUTABLE',
  'ZIP_BOMB',
  'MALWARE',
  'CHECK_FAILED',
]);

export const leavesWhole = (problems: readonly Problem[]): boolean =>
  problems.every(({ code, outcomeUnknown }) => LASTING.has(code) && !outcomeUnknown);

export async function assertNameFree(client: StrataClient, folder: Folder, name: string): Promise<void> {
  const other = await findSnapshot(client, folder, name);
  if (!other || other.interrupted) return;
  const message = `${folder.name} has a snapshot "${name}" already, from ${formatTime(other.at ?? other.startedAt)}. Choose another name.`;
  throw new CommandError('NAME_TAKEN', message);
}

/** The name comes only now, so that a push that crashes holds none. One that is refused does not spoil the push. */
export async function finishSnapshot(
  client: StrataClient,
  folderId: string,
  { id }: Snapshot,
  name: string | undefined,
): Promise<{ snapshot: Snapshot; refusal?: StrataError }> {
  try {
    return { snapshot: await client.updateSnapshot(folderId, id, { finish: true, name }) };
  } catch (error) {
    if (!hasCode(error, 'NAME_TAKEN', 'LIMIT_REACHED')) throw error;
    const refusal = new StrataError(
      error.code,
      error.status,
      `The push is stored, but has no name. ${error.message}`,
    );
    return { snapshot: await client.updateSnapshot(folderId, id, { finish: true }), refusal };
  }
}

/** `begun` is what the push opened, and `ended` what the server has for it in the end. */
export function reportSnapshot(begun: Snapshot, ended: Snapshot): void {
  if (ended.at === null) {
    output.warn(
      'The folder may be only partly updated, so this push is no snapshot to go back to. Run it again.',
    );
    return;
  }
  const label = ended.name === null ? ended.id : `"${ended.name}"`;
  output.note(ended.id === begun.id ? `Snapshot ${label}.` : `Nothing has changed since snapshot ${label}.`);
  if (ended.warning) output.warn(ended.warning);
}
