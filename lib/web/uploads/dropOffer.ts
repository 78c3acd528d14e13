import { listAllEntries } from '../../client/folders.ts';
import { plural } from '../../wording/figures.ts';
import { type Offer, offerFile, offerFolder, offerNewFolder } from '../sharing/offers.ts';
import { api } from '../state/api.ts';
import type { Drop } from '../transfers/queue.ts';

export interface DroppedFile {
  readonly id: string;
  readonly folderId: string | null;
  /** It went into a file that was there before, and so took at most the drop's protections. */
  readonly isOlder: boolean;
}

/** What was chosen for the upload, as terms for its link. */
export function linkChoicesOf({ choices }: Drop): { password?: string; hours?: string; downloads?: number } {
  const open = choices?.visibility === 'PUBLIC' ? choices : undefined;
  // Files in a folder and new versions take no deletion time, so the link at least must not outlast it.
  const [hours] = [open?.linkHours, choices?.hours].filter(Boolean).sort((a, b) => Number(a) - Number(b));
  return {
    password: open?.password,
    hours,
    downloads: open?.maxDownloads ? Number(open.maxDownloads) : undefined,
  };
}

/** A new file in no folder has the drop's choices as its own settings. */
export const tookChoices = ({ folderId, isOlder }: DroppedFile): boolean => folderId === null && !isOlder;

/** A folder's own link is offered only while the folder is this drop and nothing else. */
async function folderOf(
  { madeFolderIds: [folderId] }: Drop,
  files: readonly DroppedFile[],
): Promise<string | undefined> {
  if (folderId === undefined || files.some((file) => file.folderId !== folderId)) return undefined;
  const ids = new Set(files.map(({ id }) => id));
  return (await listAllEntries(api, folderId, {})).items.every(({ id }) => ids.has(id))
    ? folderId
    : undefined;
}

export async function offerDrop(drop: Drop, files: readonly DroppedFile[]): Promise<Offer> {
  const { password, downloads } = linkChoicesOf(drop);
  const only = files.length === 1 ? files[0] : undefined;
  if (only) return offerFile(only.id, tookChoices(only) ? {} : { isOlder: only.isOlder, downloads });
  if (downloads !== undefined) {
    throw new Error(
      'You chose a download limit, and one link for several files cannot count downloads. Share each file by itself.',
    );
  }

  const folderId = await folderOf(drop, files);
  if (folderId !== undefined) return offerFolder(await api.getFolder(folderId));
  // Their own links would get round the folder's password and end, and their own password would keep them out of it.
  const hasDropsLink = (file: DroppedFile): boolean =>
    password ? file.folderId === null : tookChoices(file);
  const closing = drop.choices?.visibility === 'PUBLIC' ? files.filter(hasDropsLink).map(({ id }) => id) : [];
  const older = files.filter(({ folderId, isOlder }) => isOlder && folderId === null).length;
  return offerNewFolder({
    files,
    closing,
    facts: [
      closing.length > 0 && 'This link takes the place of the ones that they were uploaded with.',
      older > 0 &&
        `That includes ${plural(older, 'file')} that you had before. The link gives the latest version, now and later.`,
    ],
  });
}
