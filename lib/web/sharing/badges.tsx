import type { VNode } from 'preact';
import type { FileInfo, FileRow, Folder } from '../../client/index.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { Badge, Countdown } from '../ui/labels.tsx';
import type { OpenFile } from './link.ts';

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
