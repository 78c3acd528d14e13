import { type FileRow, paginate, type StrataClient, type Version } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { readFolderLink, readShareLink } from '../../client/shareLink.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { isSamePath } from '../../rules/text/paths.ts';
import { formatSize } from '../../wording/figures.ts';
import { badUsage, type CommandError, notFound } from '../failure.ts';
import { formatTime, shellWord, tableOf } from '../terminal/format.ts';
import { listRemotePath } from './entries.ts';
import { findRemotePath, folderNamed } from './paths.ts';

export function parseLink(text: string): { origin: string; fileId: string } | undefined {
  if (!/^https?:\/\//i.test(text)) return undefined;
  const link = readShareLink(text);
  if (readFolderLink(text))
    throw badUsage(`That link is a folder's. To download it: strata pull ${shellWord(text)} DIR`);
  if (!link) throw badUsage('A share link looks like https://HOST/s/ID/NAME.');
  return link;
}

/** Among the caller's files that are in no folder, newest first. */
export async function filesNamed(client: StrataClient, name: string): Promise<FileRow[]> {
  const rows = await listAll((cursor) => client.listFiles({ q: name, cursor }));
  return rows.filter((row) => row.filename.normalize() === name.normalize());
}

export function onlyFile(rows: readonly FileRow[], name: string): FileRow {
  const [row, ...others] = rows;
  if (row === undefined) {
    throw notFound(`You have no file named "${name}". "strata ls" lists your files.`);
  }
  if (others.length === 0) return row;
  const table = tableOf(rows, {
    ID: ({ fileId }) => fileId,
    VER: ({ latestVersion }) => String(latestVersion.versionNumber),
    SIZE: ({ latestVersion }) => formatSize(latestVersion.size),
    CHANGED: ({ latestVersion }) => formatTime(latestVersion.createdAt),
  });
  throw badUsage(`${rows.length} files are named "${name}". Give one's id:`, table);
}

const notAFile = (reference: string): CommandError =>
  notFound(
    `"${reference}" holds files, and this takes one. For all of them, see "strata pull", "strata trash" and "strata folders --help".`,
  );

async function fileIdAt(client: StrataClient, reference: string): Promise<string> {
  const remote = await findRemotePath(client, reference);
  const [entry] = (await listRemotePath(client, remote, { limit: 1 }, 1)).items;
  if (entry && isSamePath(entry.path, remote.path)) return entry.id;
  if (entry) throw notAFile(reference);
  const advice = `"strata ls ${shellWord(`${remote.folder.name}/`)}" lists the folder, and "strata trash" the trash.`;
  throw notFound(`There is no file at "${reference}". ${advice}`);
}

/** Takes an id, a share link, `FOLDER/path`, or the name of exactly one of the caller's files. */
export async function fileIdOf(client: StrataClient, reference: string): Promise<string> {
  const link = parseLink(reference);
  if (link) return link.fileId;
  if (isId(reference)) return reference;
  if (reference.includes('/')) return fileIdAt(client, reference);

  const rows = await filesNamed(client, reference);
  // A server of an earlier release has no folders to list.
  const folder = rows.length === 0 && (await folderNamed(client, reference).catch(() => undefined));
  if (folder) throw notAFile(reference);
  return onlyFile(rows, reference).fileId;
}

/** Takes a version's number, with or without a `v`, or its id. */
export async function versionOf(client: StrataClient, fileId: string, reference: string): Promise<Version> {
  const number = /^v?\d+$/i.test(reference) ? Number(reference.replace(/^v/i, '')) : undefined;
  for await (const version of paginate((cursor) => client.listVersions(fileId, { order: 'desc', cursor }))) {
    if (version.versionNumber === number || version.versionId === reference) return version;
  }
  throw notFound(`The file has no version ${reference}. "strata versions" lists them.`);
}
