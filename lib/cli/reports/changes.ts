import { latestVersionOf } from '../../client/files.ts';
import type { FileInfo, StrataClient, Uploaded } from '../../client/node.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { output } from '../terminal/output.ts';
import { deletionOf, effectOnLink, summaryOf } from './files.ts';

/** The change has been made by now, so failing to describe it must not look like failing to make it. */
export const fileAfterChange = (client: StrataClient, fileId: string): Promise<FileInfo | undefined> =>
  client.getMetadata(fileId).catch(() => undefined);

export async function reportNewVersion(client: StrataClient, made: Uploaded): Promise<void> {
  if (output.json) return;
  const file = await fileAfterChange(client, made.fileId);
  const endsWithFile = made.endsAt === file?.expiresAt;
  // The summary of a public file tells its deletion.
  if (made.endsAt !== null && !(endsWithFile && file.visibility === 'PUBLIC')) {
    output.note(deletionOf(endsWithFile ? 'The file' : 'This version', made.endsAt));
  }
  output.note(...effectOnLink(made, file));
}

export async function adviseIfUnpublished(client: StrataClient, file: FileInfo): Promise<void> {
  if (output.json || file.role !== 'OWNER' || linkStateOf(file) !== 'unpublished') return;
  const { versionNumber } = await latestVersionOf(client, file.id);
  output.note(
    `Version ${versionNumber} is now the latest, and was never published. To give it out: strata share ${file.id} --publish`,
  );
}

/** A file that is private by its own settings is still given out by an open folder. */
export async function adviseIfInFolderLink(client: StrataClient, file: FileInfo): Promise<void> {
  if (!file.folderId || !file.path) return;
  // A collaborator on the file alone cannot see its folder.
  const page = await client
    .listEntries(file.folderId, { prefix: file.path, limit: 1 })
    .catch(() => undefined);
  if (page?.items[0]?.inLink)
    output.warn(
      `Its folder's link is open, and gives ${file.name} to guests. To stop that, move it out or close that link.`,
    );
}

/** After a change that may have moved the end of a public link, or what it gives. */
export async function reportLink(client: StrataClient, fileId: string): Promise<void> {
  const file = output.json ? undefined : await fileAfterChange(client, fileId);
  if (file?.visibility !== 'PUBLIC') return;
  output.note(summaryOf(file));
  await adviseIfUnpublished(client, file);
}
