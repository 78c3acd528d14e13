import { listAllEntries } from '../../client/folders.ts';
import type { Folder, FolderChanges, StrataClient } from '../../client/node.ts';
import { FOLDER_ROLES } from '../../contract/enums.ts';
import { plural } from '../../wording/figures.ts';
import { badUsage, EXIT } from '../failure.ts';
import { fileIdOf } from '../remote/files.ts';
import { assertOwner } from '../remote/paths.ts';
import { summaryOfFolder } from '../reports/folders.ts';
import { output } from '../terminal/output.ts';
import { changesOf, refuseFlags, type ShareFlags } from './shareFlags.ts';

const ONLY_FOR_A_FILE = ['maxDownloads', 'suggestions', 'publish'] as const;

/** How many of a folder's files are looked through for those that its link leaves out. */
const LOOKED_AT = 5000;

async function setCollaborators(client: StrataClient, { id }: Folder, flags: ShareFlags): Promise<void> {
  if (flags.with !== undefined) {
    const role = FOLDER_ROLES.find((each) => each.toLowerCase() === (flags.role ?? 'viewer'));
    if (!role) throw badUsage("A folder's collaborator is a viewer or an editor.");
    const { username } = await client.setFolderCollaborator(id, flags.with, role);
    output.note(`${username} is now a collaborator (${role.toLowerCase()}).`);
  }
  if (flags.without !== undefined) {
    await client.removeFolderCollaborator(id, flags.without);
    output.note(`${flags.without} is no longer a collaborator.`);
  }
}

async function noteLeftOut(client: StrataClient, { id }: Folder): Promise<void> {
  const { items } = await listAllEntries(client, id, {}, LOOKED_AT);
  const paths = items.filter(({ inLink }) => inLink === false).map(({ path }) => `  ${path}`);
  if (paths.length > 0)
    output.note(
      'The link leaves out files with a password or limit of their own, and unpublished drafts:',
      ...paths,
    );
}

export async function shareFolder(client: StrataClient, found: Folder, flags: ShareFlags): Promise<void> {
  refuseFlags(flags, [...ONLY_FOR_A_FILE, 'name'], 'a folder');
  assertOwner(found);
  const { visibility, password, linkExpiresAt } = await changesOf(flags);
  const changes: FolderChanges = { visibility, password, linkExpiresAt };
  await setCollaborators(client, found, flags);
  const changed = Object.values<unknown>(changes).some((value) => value !== undefined);
  const folder = changed ? await client.updateFolder(found.id, changes) : found;
  const isOpen = folder.visibility === 'PUBLIC';
  output.note(summaryOfFolder(folder));
  if (isOpen && !output.json) await noteLeftOut(client, folder);
  output.result(folder, isOpen ? [folder.url] : []);
}

export async function shareTogether(
  client: StrataClient,
  references: readonly string[],
  flags: ShareFlags,
): Promise<number> {
  refuseFlags(flags, [...ONLY_FOR_A_FILE, 'private', 'with', 'without'], 'several files');
  const fileIds: string[] = [];
  for (const reference of references) fileIds.push(await fileIdOf(client, reference));
  const { password, linkExpiresAt } = await changesOf(flags);
  const { folder, leftOut } = await client.gather(fileIds, {
    name: flags.name ?? `${plural(fileIds.length, 'file')}, ${new Date().toLocaleDateString('sv')}`,
    password: password ?? undefined,
    linkExpiresAt: linkExpiresAt ?? undefined,
  });
  output.note(`Made the folder ${folder.name}.`, summaryOfFolder(folder));
  output.warn(...leftOut.map(({ name, reason }) => `strata: ${name} was left out. ${reason}`));
  output.result({ ...folder, leftOut }, [folder.url]);
  return leftOut.length > 0 ? EXIT.refused : EXIT.ok;
}
