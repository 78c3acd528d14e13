import type { Command } from 'commander';
import type { FileRequest } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { signedInClient } from '../accounts/server.ts';
import { expiryOf, parseCount, parseSize, parseWhen, type When, WHEN_HELP } from '../arguments/parse.ts';
import { type Action, define } from '../command.ts';
import { CommandError } from '../failure.ts';
import { ensureFolder } from '../remote/ensureFolder.ts';
import { splitReference } from '../remote/paths.ts';
import { formatTime } from '../terminal/format.ts';
import { type Columns, printList } from '../terminal/listing.ts';

interface Flags {
  readonly title?: string;
  readonly message?: string;
  readonly expires?: When;
  readonly maxFiles?: number;
  readonly maxBytes?: number;
}

const COLUMNS: Columns<FileRequest> = {
  ID: ({ id }) => id,
  FOLDER: ({ folderName }) => folderName,
  FILES: ({ files, maxFiles }) => `${files} of ${maxFiles}`,
  SIZE: ({ bytes, maxBytes }) => `${formatSize(bytes)} of ${formatSize(maxBytes)}`,
  ENDS: ({ open, expiresAt }) => (open ? formatTime(expiresAt) : 'ended'),
  FROM: ({ senders }) => senders.join(', ') || '-',
  LINK: ({ open, url }) => (open ? url : '-'),
};

const request: Action<Flags> = async ({ args: [reference = ''], flags, output }) => {
  const { name, path } = splitReference(reference);
  if (path !== '')
    throw new CommandError(
      'USAGE',
      `Files arrive at the top of a folder, and "${reference}" is a path in one.`,
    );
  const client = await signedInClient(flags.url);
  const folder = await ensureFolder(client, output, name);
  const { title = folder.name, message, maxFiles, maxBytes } = flags;
  const made = await client.createRequest({
    folderId: folder.id,
    title,
    message,
    maxFiles,
    maxBytes,
    ...expiryOf(flags.expires),
  });
  const until = made.expiresAt === null ? 'until you close it' : `until ${formatTime(made.expiresAt)}`;
  output.note(
    `Anyone with this link can send ${plural(made.maxFiles, 'file')} of ${formatSize(made.maxBytes)} in all into ${folder.name}, ${until}.`,
  );
  output.result(made, [made.url]);
};

const requests: Action<{ close?: string }> = async ({ flags, output }) => {
  const client = await signedInClient(flags.url);
  if (flags.close === undefined) {
    const all = await listAll((cursor) => client.listRequests({ cursor }));
    printList(output, all, COLUMNS, 'You have asked for no files. "strata request FOLDER" does.');
    return;
  }
  await client.closeRequest(flags.close);
  output.result({ id: flags.close }, ['Closed. What has arrived is kept.']);
};

export function addRequest(program: Command): void {
  const command = program
    .command('request')
    .summary('ask someone with no account for files')
    .description(
      'Print a link by which anyone can send files into a folder, which is made if need be. They see nothing of what it holds.',
    )
    .argument('<folder>')
    .option('--title <text>', "what the sender's page asks for (default: the folder's name)")
    .option('--message <text>', 'more for the sender to read')
    .option('--expires <when>', `when the request ends (default: 7d): ${WHEN_HELP}`, parseWhen)
    .option('--max-files <count>', 'how many files it takes (default: 100)', parseCount)
    .option('--max-bytes <size>', 'how much it takes in all (default: 1GB)', parseSize);
  define(
    command,
    [
      'strata request inbox',
      "strata request taxes --title 'Receipts for 2031' --expires 30d --max-bytes 5GB",
    ],
    request,
  );
}

export function addRequests(program: Command): void {
  const command = program
    .command('requests')
    .description('list your upload requests, or close one')
    .option('--close <id>', 'end this one, and its unfinished uploads');
  define(
    command,
    ['strata requests', 'strata ls inbox/     who sent what', 'strata requests --close ID'],
    requests,
  );
}
