import type { VNode } from 'preact';
import type { FileChanges, FileInfo, FileRow, Folder } from '../../client/index.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { formatInstant } from '../common/times.ts';
import { api } from '../state/api.ts';
import { Badge, Countdown } from '../ui/labels.tsx';

/** What has a link. */
export type Linked = FileInfo | Folder;
type LinkChanges = Pick<FileChanges, 'visibility' | 'password' | 'linkExpiresAt'>;

const isFile = (linked: Linked): linked is FileInfo => 'published' in linked;

export const changeLink = (linked: Linked, changes: LinkChanges): Promise<Linked> =>
  isFile(linked) ? api.updateFile(linked.id, changes) : api.updateFolder(linked.id, changes);

/** A folder has no versions, so its link is never `unpublished`. */
export const stateOfLink = (linked: Linked): ReturnType<typeof linkStateOf> =>
  linkStateOf({ published: true, ...linked });

/** When strangers really stop getting it, and why if that is not the link's own setting. */
export function describeLinkEnd(linked: Linked): string {
  const { linkExpiresAt } = linked;
  const state = stateOfLink(linked);
  const end = state === 'open' && isFile(linked) ? linked.linkEndsAt : linkExpiresAt;
  if (end === null) return 'Never';
  if (state === 'ended') return `Ended on ${formatInstant(end)}`;
  if (end === linkExpiresAt || !isFile(linked)) return formatInstant(end);
  return `${formatInstant(end)}, when ${end === linked.expiresAt ? 'the file' : 'its last published version'} is deleted`;
}

/** The open link of the folder that a file is in. */
export interface FolderLink {
  readonly folder: Folder;
  readonly givesFile: boolean;
}

/** A file as its page has it. */
export interface OpenFile extends FileInfo {
  /** Absent too where the reader has a role on the file alone. */
  readonly folder?: Folder;
  readonly folderLink?: FolderLink;
  /** What a reader without a role unlocked it with. */
  readonly typedPassword?: string;
}

export async function folderLinkOf(file: FileInfo, folder: Folder): Promise<FolderLink | undefined> {
  if (folder.visibility !== 'PUBLIC') return undefined;
  const [entry] = (await api.listEntries(folder.id, { prefix: file.path ?? '', limit: 1 })).items;
  return { folder, givesFile: entry?.id !== file.id || entry.inLink !== false };
}

/** For a file that its folder's link leaves out. */
export function whyLeftOut({ password, maxDownloads }: FileInfo): string {
  if (password) return 'it has a password of its own';
  return maxDownloads === null ? 'its latest version was never published' : 'it has a download limit';
}

/** Whether a new version would reach strangers, by the file's own link or by its folder's. */
export const isGivenOut = ({ visibility, folderLink, password, maxDownloads }: OpenFile): boolean =>
  visibility === 'PUBLIC' || (folderLink !== undefined && !password && maxDownloads === null);

export function OpenBadge({ password, children }: { password?: boolean; children?: string }): VNode {
  return (
    <Badge icon={password ? 'key' : 'globe'} tone="accent">
      {children ?? (password ? 'Password' : 'Public')}
    </Badge>
  );
}

/** Tells of the file's own link alone. */
export function AccessBadge(file: FileInfo | FileRow): VNode {
  const { password } = file;
  const state = linkStateOf(file);
  if (state === 'off') return <Badge icon="lock">Private</Badge>;
  if (state === 'ended') return <Badge icon="lock">Link ended</Badge>;
  if (file.usedUp) return <Badge icon="block">Link used up</Badge>;
  if (state === 'unpublished')
    return (
      <Badge icon="alert" tone="warning">
        Link gives nothing
      </Badge>
    );
  return <OpenBadge password={password} />;
}

/** Someone with a role on the file alone is not told whether a folder's link gives it, so to them it is never private. */
export function FileAccess({ file }: { file: OpenFile }): VNode {
  const { folder, folderLink } = file;
  const hasOwnLink = file.visibility === 'PUBLIC';
  if (file.role !== 'OWNER' && !folder && !hasOwnLink) return <Badge>No link of its own</Badge>;
  if (!folderLink?.givesFile) return <AccessBadge {...file} />;
  return (
    <>
      {hasOwnLink && <AccessBadge {...file} />}
      <OpenBadge password={folderLink.folder.password}>In the folder’s link</OpenBadge>
    </>
  );
}

/** Shows only while the link is open. */
export function FolderAccess({ folder: { visibility, password } }: { folder: Folder }): VNode | null {
  if (visibility !== 'PUBLIC') return null;
  return <OpenBadge password={password} />;
}

/** A link that ends with its file needs no badge of its own. */
export function Endings({ expiresAt, linkEndsAt }: Pick<FileInfo, 'expiresAt' | 'linkEndsAt'>): VNode {
  return (
    <>
      {linkEndsAt && linkEndsAt !== expiresAt && <Countdown to="link" until={linkEndsAt} />}
      {expiresAt && <Countdown to="deletion" until={expiresAt} />}
    </>
  );
}
