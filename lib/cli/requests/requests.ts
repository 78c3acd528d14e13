import type { FileRequest } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { expiryOf, parseCount, parseSize, parseWhen, WHEN_HELP } from '../arguments/parse.ts';
import { Command, signedInClient } from '../command/command.ts';
import { badUsage } from '../failure.ts';
import { ensureFolder } from '../remote/ensureFolder.ts';
import { splitReference } from '../remote/paths.ts';
import { type Columns, formatTime } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

const COLUMNS: Columns<FileRequest> = {
  ID: ({ id }) => id,
  FOLDER: ({ folderName }) => folderName,
  FILES: ({ files, maxFiles }) => `${files} of ${maxFiles}`,
  SIZE: ({ bytes, maxBytes }) => `${formatSize(bytes)} of ${formatSize(maxBytes)}`,
  ENDS: ({ open, expiresAt }) => (open ? formatTime(expiresAt) : 'ended'),
  FROM: ({ senders }) => senders.join(', ') || '-',
  LINK: ({ open, url }) => (open ? url : '-'),
};

export const request = new Command('request')
  .summary('ask someone with no account for files')
  .description(
    'Print a link by which anyone can send files into a folder, which is made if need be. They see nothing of what it holds.',
  )
  .argument('<folder>')
  .flag('--title <text>', "what the sender's page asks for (default: the folder's name)")
  .flag('--message <text>', 'more for the sender to read')
  .flag('--expires <when>', `when the request ends (default: 7d): ${WHEN_HELP}`, parseWhen)
  .flag('--max-files <count>', 'how many files it takes (default: 100)', parseCount)
  .flag('--max-bytes <size>', 'how much it takes in all (default: 1GB)', parseSize)
  .examples(
    'strata request inbox',
    "strata request taxes --title 'Receipts for 2031' --expires 30d --max-bytes 5GB",
  )
  .run(async ([reference = ''], flags) => {
    const { name, path } = splitReference(reference);
    if (path !== '')
      throw badUsage(`Files arrive at the top of a folder, and "${reference}" is a path in one.`);
    const client = signedInClient(flags);
    const folder = await ensureFolder(client, name);
    const { title = folder.name, message, maxFiles, maxBytes, expires } = flags;
    const terms = { title, message, maxFiles, maxBytes, ...expiryOf(expires) };
    const made = await client.createRequest({ folderId: folder.id, ...terms });
    const until = made.expiresAt === null ? 'until you close it' : `until ${formatTime(made.expiresAt)}`;
    output.note(
      `Anyone with this link can send ${plural(made.maxFiles, 'file')} of ${formatSize(made.maxBytes)} in all into ${folder.name}, ${until}.`,
    );
    output.result(made, [made.url]);
  });

export const requests = new Command('requests')
  .description('list your upload requests, or close one')
  .flag('--close <id>', 'end this one, and its unfinished uploads')
  .examples('strata requests', 'strata ls inbox/     who sent what', 'strata requests --close ID')
  .runSignedIn(async (client, _args, flags) => {
    if (flags.close === undefined) {
      const all = await listAll((cursor) => client.listRequests({ cursor }));
      output.list(all, COLUMNS, 'You have asked for no files. "strata request FOLDER" does.');
      return;
    }
    await client.closeRequest(flags.close);
    output.result({ id: flags.close }, ['Closed. What has arrived is kept.']);
  });
