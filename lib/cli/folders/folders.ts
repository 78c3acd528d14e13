import { listAllFolders } from '../../client/folders.ts';
import type { Folder, FolderCollaborator, FolderRole } from '../../client/node.ts';
import { FOLDER_ROLES } from '../../contract/enums.ts';
import { readFolderName } from '../../rules/text/names.ts';
import { formatDuration, formatSize } from '../../wording/figures.ts';
import { Command, DRY_RUN, signedInClient } from '../command/command.ts';
import { badUsage } from '../failure.ts';
import { assertOwner, findFolder } from '../remote/paths.ts';
import { accessOf } from '../reports/files.ts';
import { type Columns, formatCounted } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';
import { requireConsent } from '../terminal/prompt.ts';
import { keep } from './keep.ts';

const COLUMNS: Columns<Folder> = {
  ID: ({ id }) => id,
  OWNER: ({ owner }) => owner,
  ROLE: ({ role }) => role.toLowerCase(),
  ACCESS: accessOf,
  FILES: ({ files }) => formatCounted(files, String),
  SIZE: ({ bytes }) => formatCounted(bytes, formatSize),
  HISTORY: ({ historyBytes }) => formatCounted(historyBytes, formatSize),
  TRASH: ({ trashBytes }) => formatCounted(trashBytes, formatSize),
  'LAST PUSH': ({ lastPush }) =>
    lastPush ? `${formatDuration(Date.now() - Date.parse(lastPush.at))} ago` : '-',
  NAME: ({ name }) => name,
};

const COLLABORATORS: Columns<FolderCollaborator> = {
  USER: ({ username }) => username,
  ROLE: ({ role }) => role.toLowerCase(),
};

const list = new Command('ls')
  .description('list your folders and those shared with you, with their sizes and last push')
  .examples('strata folders', 'strata ls thesis/     what one holds')
  .runSignedIn(async (client) => {
    output.list(await listAllFolders(client), COLUMNS, 'No folders yet. Make one with "strata push DIR".');
  });

const add = new Command('add')
  .description('make an empty folder')
  .flag(...DRY_RUN)
  .argument('<name>')
  .examples('strata folders add thesis')
  .run(async ([given = ''], flags) => {
    const name = readFolderName(given);
    const client = signedInClient(flags);
    if (flags.dryRun) {
      output.result({ name, dryRun: true }, [`Would make the folder ${name}.`]);
      return;
    }
    const folder = await client.createFolder({ name });
    output.note(`Made the folder ${name}.`);
    output.result(folder, [folder.id]);
  });

const rename = new Command('rename')
  .description('rename a folder')
  .flag(...DRY_RUN)
  .argument('<folder>')
  .argument('<name>')
  .examples('strata folders rename thesis thesis-2031')
  .run(async ([reference = '', given = ''], flags) => {
    const name = readFolderName(given);
    const { dryRun } = flags;
    const client = signedInClient(flags);
    const folder = await findFolder(client, reference);
    assertOwner(folder);
    if (!dryRun) await client.updateFolder(folder.id, { name });
    output.result({ ...folder, name, dryRun }, [
      `${dryRun ? 'Would rename' : 'Renamed'} ${folder.name} to ${name}.`,
    ]);
  });

const remove = new Command('rm')
  .description('delete a folder and all its files for good')
  .flag(...DRY_RUN)
  .argument('<folder>')
  .flag('-y, --yes', 'do not ask')
  .examples('strata folders rm thesis', 'strata trash thesis/     the same, but it can be undone')
  .runSignedIn(async (client, [reference = ''], flags) => {
    const { dryRun } = flags;
    const folder = await findFolder(client, reference);
    assertOwner(folder);
    const what = `${folder.name}, with all its files and their versions, for good`;
    if (!dryRun) {
      await requireConsent(`Delete ${what}? ("strata trash" can be undone.)`, flags);
      await client.deleteFolder(folder.id);
    }
    output.result({ ...folder, dryRun }, [`${dryRun ? 'Would delete' : 'Deleted'} ${what}.`]);
  });

const share = new Command('share')
  .description("list or change a folder's collaborators")
  .flag(...DRY_RUN)
  .argument('<folder>')
  .flag('--with <username>', 'add a collaborator, or change their role')
  .flag('--role <role>', 'their role (default: viewer)', {
    choices: FOLDER_ROLES.map((role) => role.toLowerCase()),
  })
  .flag('--without <username>', 'remove a collaborator')
  .examples('strata folders share thesis --with sam --role editor', 'strata folders share thesis')
  .run(async ([reference = ''], flags) => {
    if (flags.role !== undefined && flags.with === undefined) {
      throw badUsage('--role goes with --with USERNAME.');
    }
    const client = signedInClient(flags);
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
    output.list(await client.listFolderCollaborators(id), COLLABORATORS, `${name} has no collaborators.`);
  });

export const folders = new Command('folders')
  .description('list, make, rename, share and delete folders, and bound their history')
  .addCommand(list, { isDefault: true })
  .addCommand(add)
  .addCommand(rename)
  .addCommand(share)
  .addCommand(keep)
  .addCommand(remove);
