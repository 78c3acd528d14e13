import { hasCode, StrataError } from '../../client/error.ts';
import type { StrataClient, Trashed } from '../../client/node.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { comparablePath, isSamePath, lastSegment } from '../../rules/text/paths.ts';
import { type Outcome, runBulk } from '../bulk/bulk.ts';
import { Command, DRY_RUN } from '../command/command.ts';
import { badUsage, notFound } from '../failure.ts';
import { relativeTo } from '../remote/entries.ts';
import { parseLink } from '../remote/files.ts';
import {
  findRemotePath,
  folderNamed,
  labelOf,
  pathBelow,
  type RemotePath,
  splitReference,
} from '../remote/paths.ts';
import { distinct } from '../remote/selection.ts';
import {
  atMostOne,
  itemOf,
  trashedAt,
  trashedNamed,
  trashedWithId,
  type TrashItem,
} from '../remote/trash.ts';

interface Found extends TrashItem {
  readonly row: Trashed;
  /** Its path within the directory that was named, and empty if it was itself named. */
  readonly below: string;
}

const itself = (row: Trashed | undefined): Found[] => (row ? [{ ...itemOf(row), row, below: '' }] : []);

async function find(client: StrataClient, reference: string): Promise<Found[]> {
  const id = parseLink(reference)?.fileId ?? reference;
  const byId = isId(id) && (await trashedWithId(client, id));
  if (byId) return itself(byId);
  if (id !== reference) return [];
  if (!reference.includes('/')) return itself(atMostOne(await trashedNamed(client, reference), reference));

  const { name, path } = splitReference(reference);
  // `FOLDER/` is how the list shows a trashed folder, so that comes before the files of one in use.
  const named = path === '' ? await trashedNamed(client, name) : [];
  const trashedFolder = atMostOne(
    named.filter(({ type }) => type === 'folder'),
    name,
  );
  const folder = await folderNamed(client, name);
  if (trashedFolder || !folder) return itself(trashedFolder);
  const rows = await trashedAt(client, { folder, path });
  atMostOne(
    rows.filter((row) => isSamePath(row.path ?? '', path)),
    reference,
  );
  return rows.map((row) => ({
    ...itemOf(row),
    path: labelOf({ folder, path: row.path ?? row.name }),
    row,
    below: relativeTo(path, row.path ?? ''),
  }));
}

/** Where `--to` puts each file. */
async function placer(
  client: StrataClient,
  to: string,
  items: readonly Found[],
): Promise<(item: Found) => RemotePath> {
  const { folder, path } = await findRemotePath(client, to);
  if (items.some(({ row }) => row.folderId !== folder.id))
    throw badUsage(
      '--to takes a path in the folder that the files were trashed from. "strata mv" can move them on from there.',
    );
  const keepsName = path === '' || to.endsWith('/');
  return ({ row, below }) => ({
    folder,
    path: pathBelow(path, below || (keepsName ? lastSegment(row.path ?? '') : '')),
  });
}

/** Of several with one path, the last to be trashed goes first, and so gets it. */
function inTurns(items: readonly Found[]): Found[][] {
  const placeOf = ({ id, row }: Found): string =>
    row.path === null ? id : `${row.folderId ?? ''}/${comparablePath(row.path)}`;
  const oldestFirst = items.toSorted((a, b) => Date.parse(a.row.trashedAt) - Date.parse(b.row.trashedAt));
  const last = new Map(oldestFirst.map((item) => [placeOf(item), item]));
  const isLast = (item: Found): boolean => last.get(placeOf(item)) === item;
  return [items.filter(isLast), items.filter((item) => !isLast(item))];
}

export const restore = new Command('restore')
  .description('bring things back from the trash')
  .argument(
    '<things...>',
    'an id or a name from "strata trash"; FOLDER/ or FOLDER/directory for all trashed from there',
  )
  .flag('--to <folder/path>', 'bring one file or directory back under another path of its folder')
  .flag(...DRY_RUN)
  .examples(
    'strata restore draft.txt',
    'strata restore thesis/old-figures',
    'strata restore thesis/main.tex --to thesis/main-old.tex',
  )
  .runSignedIn(async (client, args, flags) => {
    if (flags.to !== undefined && args.length > 1)
      throw badUsage('--to takes one file or directory at a time.');
    const found: Found[][] = [];
    for (const reference of args) {
      const items = await find(client, reference);
      if (items.length === 0) {
        throw notFound(`"${reference}" is not in the trash. "strata trash" lists what is.`);
      }
      found.push(items);
    }
    const items = distinct(found.flat());
    const placeOf = flags.to === undefined ? undefined : await placer(client, flags.to, items);

    async function bringBack(item: Found): Promise<Outcome<'restored'>> {
      const { type, id } = item;
      const place = placeOf?.(item);
      try {
        if (!flags.dryRun)
          await (type === 'file' ? client.restoreFile(id, { path: place?.path }) : client.restoreFolder(id));
      } catch (error) {
        if (!hasCode(error, 'PATH_TAKEN')) throw error;
        const message = `Another file is in its way. To give it another path: strata restore ${id} --to FOLDER/path`;
        throw new StrataError(error.code, error.status, message);
      }
      return { action: 'restored', id, to: place && labelOf(place) };
    }
    return runBulk({ ...flags, actions: ['restored'], failedAs: 'not restored' }, async (bulk) => {
      for (const turn of inTurns(items)) await bulk.each('restoring', turn, bringBack);
    });
  });
