import type { Version } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize } from '../../wording/figures.ts';
import { Command } from '../command/command.ts';
import { fileIdOf } from '../remote/files.ts';
import { authorOf } from '../reports/files.ts';
import { type Columns, formatTime } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

const COLUMNS: Columns<Version> = {
  VER: (version) => String(version.versionNumber),
  SIZE: (version) => formatSize(version.size),
  CREATED: (version) => formatTime(version.createdAt),
  BY: (version) => authorOf(version.createdBy, version.from),
  'DELETED ON': (version) => formatTime(version.endsAt),
  'SHA-256': (version) => version.sha256.slice(0, 8),
  NAME: (version) => version.filename,
};

export const versions = new Command('versions')
  .description("list a file's versions")
  .argument('<file>')
  .examples('strata versions report.pdf')
  .runSignedIn(async (client, [reference = '']) => {
    const fileId = await fileIdOf(client, reference);
    output.list(await listAll((cursor) => client.listVersions(fileId, { cursor })), COLUMNS);
  });
