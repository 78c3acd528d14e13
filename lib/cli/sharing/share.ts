import { hasCode } from '../../client/error.ts';
import { latestVersionOf } from '../../client/files.ts';
import type { FileChanges, Folder, StrataClient } from '../../client/node.ts';
import { readFolderLink } from '../../client/shareLink.ts';
import type { Role } from '../../contract/enums.ts';
import { signedInClient } from '../command/command.ts';
import { badUsage, EXIT } from '../failure.ts';
import { fileIdOf, filesNamed } from '../remote/files.ts';
import { findFolder, folderNamed } from '../remote/paths.ts';
import { adviseIfInFolderLink, adviseIfUnpublished } from '../reports/changes.ts';
import { summaryOf } from '../reports/files.ts';
import { formatTime } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';
import { confirmOrStop } from '../terminal/prompt.ts';
import { changesOf, refuseFlags, shareCommand, type ShareFlags } from './shareFlags.ts';
import { shareFolder, shareTogether } from './shareFolder.ts';

/** Names the version before it goes out, as it may be a draft that its owner has forgotten. */
async function agreeToPublish(client: StrataClient, fileId: string): Promise<number> {
  const { versionNumber, filename, createdAt } = await latestVersionOf(client, fileId);
  output.note(`The latest version is version ${versionNumber}: ${filename}, from ${formatTime(createdAt)}.`);
  await confirmOrStop(`Give version ${versionNumber} to anyone with the link?`);
  return versionNumber;
}

async function shareFile(client: StrataClient, fileId: string, flags: ShareFlags): Promise<void> {
  refuseFlags(flags, ['name'], 'one file');
  const baseVersion = flags.publish ? await agreeToPublish(client, fileId) : undefined;
  const changes: FileChanges = { ...(await changesOf(flags)), baseVersion };
  if (flags.with !== undefined) {
    const role = (flags.role ?? 'viewer').toUpperCase() as Role;
    const { username } = await client.setCollaborator(fileId, flags.with, role);
    output.note(`${username} is now a collaborator (${role.toLowerCase()}).`);
  }
  if (flags.without !== undefined) {
    await client.removeCollaborator(fileId, flags.without);
    output.note(`${flags.without} is no longer a collaborator.`);
  }
  const changed = Object.values<unknown>(changes).some((value) => value !== undefined);
  const file = await (changed ? client.updateFile(fileId, changes) : client.getMetadata(fileId));
  output.note(summaryOf(file));
  await adviseIfUnpublished(client, file);
  await adviseIfInFolderLink(client, file);
  output.result(file, file.visibility === 'PUBLIC' ? [file.url] : []);
}

/** A file comes before a folder of the same name, which `NAME/` names. */
async function folderMeant(client: StrataClient, reference: string): Promise<Folder | undefined> {
  if (readFolderLink(reference) ?? /^[^/]+\/$/.test(reference)) return findFolder(client, reference);
  if (reference.includes('/') || (await filesNamed(client, reference)).length > 0) return undefined;
  // A server of an earlier release has no folders to list.
  return folderNamed(client, reference).catch((error: unknown) => {
    if (hasCode(error, 'NOT_FOUND')) return undefined;
    throw error;
  });
}

export const share = shareCommand.run(async (args, flags) => {
  if (flags.role !== undefined && flags.with === undefined) {
    throw badUsage('--role goes with --with USERNAME.');
  }
  const client = signedInClient(flags);
  const [reference = ''] = args;
  if (args.length > 1) return shareTogether(client, args, flags);
  const folder = await folderMeant(client, reference);
  if (folder) await shareFolder(client, folder, flags);
  else await shareFile(client, await fileIdOf(client, reference), flags);
  return EXIT.ok;
});
