import type { StrataClient } from '../../client/client.ts';
import type { Version } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize } from '../../wording/figures.ts';
import { Command } from '../command/command.ts';
import { failureOf } from '../failure.ts';
import { atMostOne, findEvenInTrash, trashedNamed } from '../remote/trash.ts';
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

/** Looking does no harm, so here a name alone finds a trashed file too. */
async function findFile(
  client: StrataClient,
  reference: string,
): Promise<{ id: string; name: string; inTrash?: true }> {
  try {
    return await findEvenInTrash(client, reference);
  } catch (error) {
    const named = failureOf(error).code === 'NOT_FOUND' ? await trashedNamed(client, reference) : [];
    const trashed = atMostOne(
      named.filter(({ type }) => type === 'file'),
      reference,
    );
    if (!trashed) throw error;
    return { ...trashed, inTrash: true };
  }
}

export const versions = new Command('versions')
  .description("list a file's versions, also in the trash")
  .argument('<file>')
  .examples('strata versions report.pdf')
  .runSignedIn(async (client, [reference = '']) => {
    const { id, name, inTrash } = await findFile(client, reference);
    if (inTrash) output.note(`${name} is in the trash. To bring it back: strata restore ${id}`);
    output.list(await listAll((cursor) => client.listVersions(id, { trashed: inTrash, cursor })), COLUMNS);
  });
