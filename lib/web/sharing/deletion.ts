import pMap from 'p-map';
import type { FileInfo, Version } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { formatInstant } from '../common/times.ts';
import { api, FEW_AT_ONCE } from '../state/api.ts';
import { act, toast, toastLasting } from '../state/feedback.ts';

type Ending = Version & { readonly expiresAt: string };

/** The soonest comes first. */
async function versionsEndingBefore({ id, expiresAt: fileEnd }: FileInfo): Promise<Ending[]> {
  const versions = await listAll((cursor) => api.listVersions(id, { cursor }));
  return versions
    .filter((version): version is Ending => version.expiresAt !== null)
    .filter(({ expiresAt }) => fileEnd === null || expiresAt < fileEnd)
    .sort((a, b) => a.expiresAt.localeCompare(b.expiresAt));
}

function describeDeletion({ expiresAt }: FileInfo, ending: readonly Ending[]): string {
  const news = expiresAt === null ? 'The file is kept' : `The file is deleted on ${formatInstant(expiresAt)}`;
  const [first] = ending;
  if (!first) return news;
  const which = ending.length === 1 ? `version ${first.versionNumber} is` : `${ending.length} versions are`;
  return `${news}, but ${which} still deleted${ending.length === 1 ? '' : ', the first'} on ${formatInstant(first.expiresAt)}`;
}

async function keepVersions(fileId: string, versions: readonly Version[]): Promise<void> {
  await pMap(
    versions,
    ({ versionId }) => api.updateVersion(fileId, versionId, { expiresAt: null }),
    FEW_AT_ONCE,
  );
  // The server's retention may grant less.
  const file = await api.getMetadata(fileId);
  const ending = await versionsEndingBefore(file);
  if (ending.length > 0) toastLasting(`${describeDeletion(file, ending)}. This server allows no longer.`);
  else toast(`${describeDeletion(file, ending)}, with all its versions`);
}

/** A version's own countdown outlives a change to its file's, so the owner is offered to stop it too. */
export async function setFileDeletion(fileId: string, expiresAt: string | null): Promise<void> {
  const file = await api.updateFile(fileId, { expiresAt });
  const ending = await versionsEndingBefore(file);
  const keep = {
    label: ending.length === 1 ? 'Keep it' : 'Keep them',
    run: () => act(() => keepVersions(fileId, ending)),
  };
  if (ending.length > 0) toastLasting(describeDeletion(file, ending), keep);
  else toast(describeDeletion(file, ending));
}
