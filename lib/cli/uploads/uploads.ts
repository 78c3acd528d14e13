import type { Command } from 'commander';
import type { OpenUpload } from '../../client/node.ts';
import { formatSize } from '../../wording/figures.ts';
import { termsOf } from '../../wording/uploads.ts';
import { signedInClient } from '../accounts/server.ts';
import { type Action, define } from '../command.ts';
import { authorOf } from '../reports/author.ts';
import { formatTime } from '../terminal/format.ts';
import { type Columns, printList } from '../terminal/listing.ts';

const COLUMNS: Columns<OpenUpload> = {
  ID: (upload) => upload.uploadId,
  SIZE: (upload) => formatSize(upload.size),
  STARTED: (upload) => formatTime(upload.createdAt),
  BY: (upload) => authorOf(upload.uploader, upload.from),
  'BEGUN AS': (upload) => termsOf(upload, formatTime).join(', '),
  NAME: (upload) => upload.filename,
};

const uploads: Action<{ cancel?: string }> = async ({ flags, output }) => {
  const client = await signedInClient(flags.url);
  if (flags.cancel === undefined) {
    printList(output, await client.listUploads(), COLUMNS, 'No upload is unfinished.');
    return;
  }
  await client.cancelUpload(flags.cancel);
  output.result({ uploadId: flags.cancel }, ['Cancelled.']);
};

export function addUploads(program: Command): void {
  const command = program
    .command('uploads')
    .summary('list or cancel unfinished uploads')
    .description(
      'List the unfinished uploads that you began, and those of others that use your quota. Each holds its size of the quota until it ends or is cancelled.',
    )
    .option('--cancel <id>', 'discard this one');
  define(command, ['strata uploads', 'strata uploads --cancel ID'], uploads);
}
