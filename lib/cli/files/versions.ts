import type { Command } from 'commander';
import type { Version } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize } from '../../wording/figures.ts';
import { define } from '../command.ts';
import { findFile } from '../remote/files.ts';
import { authorOf } from '../reports/author.ts';
import { formatTime } from '../terminal/format.ts';
import { type Columns, printList } from '../terminal/listing.ts';

const COLUMNS: Columns<Version> = {
  VER: (version) => String(version.versionNumber),
  SIZE: (version) => formatSize(version.size),
  CREATED: (version) => formatTime(version.createdAt),
  BY: (version) => authorOf(version.createdBy, version.from),
  'DELETED ON': (version) => formatTime(version.endsAt),
  'SHA-256': (version) => version.sha256.slice(0, 8),
  NAME: (version) => version.filename,
};

export function addVersions(program: Command): void {
  const command = program.command('versions').description("list a file's versions").argument('<file>');
  define(command, ['strata versions report.pdf'], async ({ args: [reference = ''], flags, output }) => {
    const { client, fileId } = await findFile(flags.url, reference);
    printList(output, await listAll((cursor) => client.listVersions(fileId, { cursor })), COLUMNS);
  });
}
