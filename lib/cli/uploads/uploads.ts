import type { OpenUpload } from '../../client/node.ts';
import { formatSize } from '../../wording/figures.ts';
import { termsOf } from '../../wording/uploads.ts';
import { Command } from '../command/command.ts';
import { authorOf } from '../reports/files.ts';
import { type Columns, formatTime } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

const COLUMNS: Columns<OpenUpload> = {
  ID: (upload) => upload.uploadId,
  SIZE: (upload) => formatSize(upload.size),
  STARTED: (upload) => formatTime(upload.createdAt),
  BY: (upload) => authorOf(upload.uploader, upload.from),
  'BEGUN AS': (upload) => termsOf(upload, formatTime).join(', '),
  NAME: (upload) => upload.filename,
};

export const uploads = new Command('uploads')
  .summary('list or cancel unfinished uploads')
  .description(
    'List the unfinished uploads that you began, and those of others that use your quota. Each holds its size of the quota until it ends or is cancelled.',
  )
  .flag('--cancel <id>', 'discard this one')
  .examples('strata uploads', 'strata uploads --cancel ID')
  .runSignedIn(async (client, _args, flags) => {
    if (flags.cancel === undefined) {
      output.list(await client.listUploads(), COLUMNS, 'No upload is unfinished.');
      return;
    }
    await client.cancelUpload(flags.cancel);
    output.result({ uploadId: flags.cancel }, ['Cancelled.']);
  });
