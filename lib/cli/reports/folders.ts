import type { Folder } from '../../client/node.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { formatTime } from '../terminal/format.ts';

/** Who can open the folder, and until when. */
export function summaryOfFolder(folder: Folder): string {
  const { name, password, linkExpiresAt } = folder;
  const state = linkStateOf({ ...folder, published: true });
  if (state === 'ended') return `${name} is private: its link ended on ${formatTime(linkExpiresAt)}.`;
  if (state === 'off') return `${name} is private: only its owner and collaborators can open it.`;
  const end =
    linkExpiresAt === null ? 'The link has no end.' : `The link ends on ${formatTime(linkExpiresAt)}.`;
  return `${name} is public${password ? ', with a password' : ''}, and so is what is added to it. ${end}`;
}

export const sharedWarning = ({ name, visibility }: Folder): string[] =>
  visibility === 'PUBLIC'
    ? [`The link of ${name} is open, so its guests get whatever the folder holds.`]
    : [];
