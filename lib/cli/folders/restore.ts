import { listAllFolders } from '../../client/folders.ts';
import type { StrataClient, Trashed } from '../../client/node.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { runBulk } from '../bulk/bulk.ts';
import { Command, DRY_RUN } from '../command/command.ts';
import { badUsage, notFound } from '../failure.ts';
import { parseLink } from '../remote/files.ts';
import { folderNamed, labelOf, splitReference } from '../remote/paths.ts';
import { distinct } from '../remote/selection.ts';
import { itemOf, trashedAt, type TrashItem, wholeTrash } from '../remote/trash.ts';
import { formatTime, tableOf } from '../terminal/format.ts';

/** An editor's own trash does not list what they trashed in someone else's folder. */
async function findById(client: StrataClient, id: string): Promise<Trashed | undefined> {
  const edited = (await listAllFolders(client)).filter(({ role }) => role === 'EDITOR');
  for (const folderId of [undefined, ...edited.map((folder) => folder.id)]) {
    const found = (await wholeTrash(client, { folderId })).find((row) => row.id === id);
    if (found) return found;
  }
  return undefined;
}

async function findByName(client: StrataClient, name: string, foldersOnly: boolean): Promise<TrashItem[]> {
  const rows = (await wholeTrash(client)).filter(
    (row) => row.name.normalize() === name.normalize() && (!foldersOnly || row.type === 'folder'),
  );
  if (rows.length < 2) return rows.map(itemOf);
  const table = tableOf(rows, {
    ID: ({ id }) => id,
    TRASHED: (row) => formatTime(row.trashedAt),
    WAS: (row) => row.path ?? itemOf(row).path,
  });
  throw badUsage(`${rows.length} things in the trash are named "${name}". Give one's id:`, table);
}

async function find(client: StrataClient, reference: string): Promise<TrashItem[]> {
  const id = parseLink(reference)?.fileId ?? reference;
  const byId = isId(id) && (await findById(client, id));
  if (byId) return [itemOf(byId)];
  if (id !== reference) return [];
  if (!reference.includes('/')) return findByName(client, reference, false);

  const { name, path } = splitReference(reference);
  // `FOLDER/` is how the list shows a trashed folder, so that comes before the files of one in use.
  const trashedFolders = path === '' ? await findByName(client, name, true) : [];
  const folder = await folderNamed(client, name);
  if (trashedFolders.length > 0 || !folder) return trashedFolders;
  const rows = await trashedAt(client, { folder, path });
  return rows.map((row) => ({ ...itemOf(row), path: labelOf({ folder, path: row.path ?? row.name }) }));
}

export const restore = new Command('restore')
  .description('bring things back from the trash')
  .argument(
    '<things...>',
    'an id or a name from "strata trash"; FOLDER/ or FOLDER/directory for all trashed from there',
  )
  .flag(...DRY_RUN)
  .examples('strata restore draft.txt', 'strata restore thesis/old-figures')
  .runSignedIn(async (client, args, flags) => {
    const found: TrashItem[][] = [];
    for (const reference of args) {
      const items = await find(client, reference);
      if (items.length === 0) {
        throw notFound(`"${reference}" is not in the trash. "strata trash" lists what is.`);
      }
      found.push(items);
    }
    return runBulk({ ...flags, actions: ['restored'], failedAs: 'not restored' }, (bulk) =>
      bulk.each('restoring', distinct(found.flat()), async ({ type, id }) => {
        if (!flags.dryRun) await (type === 'file' ? client.restoreFile(id) : client.restoreFolder(id));
        return { action: 'restored', id };
      }),
    );
  });
