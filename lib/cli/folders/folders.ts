import { type Command, Option } from 'commander';
import { listAllFolders } from '../../client/folders.ts';
import type { Folder, FolderCollaborator, FolderRole } from '../../client/node.ts';
import { FOLDER_ROLES } from '../../contract/enums.ts';
import { readFolderName } from '../../rules/text/names.ts';
import { signedInClient } from '../accounts/server.ts';
import { type Action, define, type DryRunFlag, withDryRun } from '../command.ts';
import { CommandError } from '../failure.ts';
import { assertOwner, findFolder } from '../remote/paths.ts';
import { accessOf } from '../reports/files.ts';
import { formatTime } from '../terminal/format.ts';
import { type Columns, printList } from '../terminal/listing.ts';
import { requireConsent } from '../terminal/prompt.ts';

interface ShareFlags extends DryRunFlag {
  readonly with?: string;
  readonly role?: string;
  readonly without?: string;
}

const COLUMNS: Columns<Folder> = {
  ID: ({ id }) => id,
  OWNER: ({ owner }) => owner,
  ROLE: ({ role }) => role.toLowerCase(),
  ACCESS: accessOf,
  CREATED: ({ createdAt }) => formatTime(createdAt),
  NAME: ({ name }) => name,
};

const COLLABORATORS: Columns<FolderCollaborator> = {
  USER: ({ username }) => username,
  ROLE: ({ role }) => role.toLowerCase(),
};

const list: Action<object> = async ({ flags, output }) => {
  const folders = await listAllFolders(await signedInClient(flags.url));
  printList(output, folders, COLUMNS, 'No folders yet. Make one with "strata push DIR".');
};

const add: Action<DryRunFlag> = async ({ args: [given = ''], flags, output }) => {
  const name = readFolderName(given);
  const client = await signedInClient(flags.url);
  if (flags.dryRun) {
    output.result({ name, dryRun: true }, [`Would make the folder ${name}.`]);
    return;
  }
  const folder = await client.createFolder({ name });
  output.note(`Made the folder ${name}.`);
  output.result(folder, [folder.id]);
};

const rename: Action<DryRunFlag> = async ({ args: [reference = '', given = ''], flags, output }) => {
  const name = readFolderName(given);
  const { dryRun } = flags;
  const client = await signedInClient(flags.url);
  const folder = await findFolder(client, reference);
  assertOwner(folder);
  if (!dryRun) await client.updateFolder(folder.id, { name });
  output.result({ ...folder, name, dryRun }, [
    `${dryRun ? 'Would rename' : 'Renamed'} ${folder.name} to ${name}.`,
  ]);
};

const remove: Action<DryRunFlag & { yes?: boolean }> = async ({ args: [reference = ''], flags, output }) => {
  const { dryRun } = flags;
  const client = await signedInClient(flags.url);
  const folder = await findFolder(client, reference);
  assertOwner(folder);
  const what = `${folder.name}, with all its files and their versions, for good`;
  if (!dryRun) {
    await requireConsent(`Delete ${what}? ("strata trash" can be undone.)`, flags);
    await client.deleteFolder(folder.id);
  }
  output.result({ ...folder, dryRun }, [`${dryRun ? 'Would delete' : 'Deleted'} ${what}.`]);
};

const share: Action<ShareFlags> = async ({ args: [reference = ''], flags, output }) => {
  if (flags.role !== undefined && flags.with === undefined) {
    throw new CommandError('USAGE', '--role goes with --with USERNAME.');
  }
  const client = await signedInClient(flags.url);
  const { id, name } = await findFolder(client, reference);
  const is = flags.dryRun ? 'would be' : 'is';
  if (flags.with !== undefined) {
    const role = flags.role ?? 'viewer';
    if (!flags.dryRun) await client.setFolderCollaborator(id, flags.with, role.toUpperCase() as FolderRole);
    output.note(`${flags.with} ${is} a collaborator (${role}).`);
  }
  if (flags.without !== undefined) {
    if (!flags.dryRun) await client.removeFolderCollaborator(id, flags.without);
    output.note(`${flags.without} ${is} no longer a collaborator.`);
  }
  printList(output, await client.listFolderCollaborators(id), COLLABORATORS, `${name} has no collaborators.`);
};

export function addFolders(program: Command): void {
  const folders = program.command('folders').description('list, make, rename, share and delete folders');
  const changing = (name: string, description: string): Command =>
    withDryRun(folders.command(name).description(description));
  define(
    folders.command('ls', { isDefault: true }).description('list your folders, and those shared with you'),
    ['strata folders', 'strata ls thesis/     what one holds'],
    list,
  );
  define(changing('add', 'make an empty folder').argument('<name>'), ['strata folders add thesis'], add);
  define(
    changing('rename', 'rename a folder').argument('<folder>').argument('<name>'),
    ['strata folders rename thesis thesis-2031'],
    rename,
  );
  define(
    changing('share', "list or change a folder's collaborators")
      .argument('<folder>')
      .option('--with <username>', 'add a collaborator, or change their role')
      .addOption(
        new Option('--role <role>', 'their role (default: viewer)').choices(
          FOLDER_ROLES.map((role) => role.toLowerCase()),
        ),
      )
      .option('--without <username>', 'remove a collaborator'),
    ['strata folders share thesis --with sam --role editor', 'strata folders share thesis'],
    share,
  );
  define(
    changing('rm', 'delete a folder and all its files for good')
      .argument('<folder>')
      .option('-y, --yes', 'do not ask'),
    ['strata folders rm thesis', 'strata trash thesis/     the same, but it can be undone'],
    remove,
  );
}
