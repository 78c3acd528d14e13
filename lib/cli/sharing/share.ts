import { type Command, Option } from 'commander';
import { hasCode } from '../../client/error.ts';
import { latestVersionOf } from '../../client/files.ts';
import type { FileChanges, Folder, StrataClient } from '../../client/node.ts';
import { readFolderLink } from '../../client/shareLink.ts';
import { type Role, ROLES } from '../../contract/enums.ts';
import { signedInClient } from '../accounts/server.ts';
import { parseCount, parsePassword, parseWhen, WHEN_HELP } from '../arguments/parse.ts';
import { type Action, define } from '../command.ts';
import { CommandError, EXIT } from '../failure.ts';
import { fileIdOf, filesNamed } from '../remote/files.ts';
import { findFolder, folderNamed } from '../remote/paths.ts';
import { adviseIfInFolderLink, adviseIfUnpublished } from '../reports/changes.ts';
import { summaryOf } from '../reports/files.ts';
import { formatTime } from '../terminal/format.ts';
import type { Output } from '../terminal/output.ts';
import { confirmOrStop } from '../terminal/prompt.ts';
import { changesOf, refuseFlags, type ShareFlags } from './shareFlags.ts';
import { shareFolder, shareTogether } from './shareFolder.ts';

/** Names the version before it goes out, as it may be a draft that its owner has forgotten. */
async function agreeToPublish(client: StrataClient, output: Output, fileId: string): Promise<number> {
  const { versionNumber, filename, createdAt } = await latestVersionOf(client, fileId);
  output.note(`The latest version is version ${versionNumber}: ${filename}, from ${formatTime(createdAt)}.`);
  await confirmOrStop(`Give version ${versionNumber} to anyone with the link?`, 'Nothing was changed.');
  return versionNumber;
}

async function shareFile(
  client: StrataClient,
  output: Output,
  fileId: string,
  flags: ShareFlags,
): Promise<void> {
  refuseFlags(flags, ['name'], 'one file');
  const baseVersion = flags.publish ? await agreeToPublish(client, output, fileId) : undefined;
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
  await adviseIfUnpublished(client, output, file);
  await adviseIfInFolderLink(client, output, file);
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

const share: Action<ShareFlags> = async ({ args, flags, output }) => {
  if (flags.role !== undefined && flags.with === undefined) {
    throw new CommandError('USAGE', '--role goes with --with USERNAME.');
  }
  const client = await signedInClient(flags.url);
  const [reference = ''] = args;
  if (args.length > 1) return shareTogether(client, output, args, flags);
  const folder = await folderMeant(client, reference);
  if (folder) await shareFolder(client, output, folder, flags);
  else await shareFile(client, output, await fileIdOf(client, reference), flags);
  return EXIT.ok;
};

export function addShare(program: Command): void {
  const roles = ROLES.map((role) => role.toLowerCase());
  const command = program
    .command('share')
    .summary('get a link, or share with another user')
    .description(
      'Make a file or a folder public and print its link, or change who can open it.\n\n' +
        'Several files get one link: they are moved into a new folder, or copied there if they are in another.',
    )
    .argument('<things...>', 'a file, a folder, or several files')
    .option('--name <name>', "with several files, the new folder's name")
    .option('--private', 'turn the link off')
    .option(
      '--link-expires <when>',
      `public, and when the link ends: ${WHEN_HELP}. The file is kept`,
      parseWhen,
    )
    .addOption(
      new Option('--publish', 'give out a latest version that was never published').conflicts('private'),
    )
    .option('--password <text>', 'public, behind this password', parsePassword)
    .option('--ask-password', 'the same, from a prompt or STRATA_PASSWORD')
    .option('--no-password', 'remove the password')
    .option('--max-downloads <count>', 'public, for this many downloads in all', parseCount)
    .option('--no-max-downloads', 'remove the limit')
    .option('--suggestions', 'let any signed-in reader propose new versions; a suggester always may')
    .option('--no-suggestions', 'stop that')
    .option('--with <username>', 'add a collaborator; the link stays as it is')
    .addOption(new Option('--role <role>', 'their role (default: viewer)').choices(roles))
    .option('--without <username>', 'remove a collaborator');
  define(
    command,
    [
      'strata share report.pdf',
      'strata share report.pdf --link-expires 7d',
      'strata share report.pdf --ask-password --max-downloads 3',
      'strata share report.pdf --with sam --role editor',
      'strata share report.pdf --private',
      'strata share photos/ --link-expires 2w      a whole folder',
      'strata share a.jpg b.jpg c.jpg --name Trip  one link for the three',
    ],
    share,
  );
}
