import pMap from 'p-map';
import { FEW_AT_ONCE } from '../../client/gather.ts';
import type { Folder } from '../../client/index.ts';
import { plural, visibleName } from '../../wording/figures.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { formatInstant, localTime } from '../common/times.ts';
import { api } from '../state/api.ts';
import { limitAfter } from '../transfers/newFileChoices.tsx';

interface LinkTerms {
  readonly folderName: string;
  readonly password: string | undefined;
  readonly linkExpiresAt: string | null;
}

export interface Shared {
  readonly link: Pick<Folder, 'url' | 'password'> & { readonly endsAt: string | null };
  /** Finishes the sentence "Anyone with the link can download …". */
  readonly what: string;
  readonly folder?: Folder;
  readonly leftOut?: readonly { name: string; reason: string }[];
}

/** One way to give files one link: what to know beforehand, and the doing of it. */
export interface Offer {
  readonly facts: readonly (string | false)[];
  /** Present where a folder is made. */
  readonly folderName?: string;
  readonly hasPassword?: boolean;
  /** An end that is already set, which is kept unless another is chosen. */
  readonly endsAt?: string | undefined;
  readonly share: (terms: LinkTerms, showProgress: (share: number) => void) => Promise<Shared>;
}

export const soonestToCome = (times: readonly (string | null)[]): string | undefined =>
  times.filter((time): time is string => time !== null && Date.parse(time) > Date.now()).sort()[0];

const sharedFolder = (folder: Folder, what: string): Shared => ({
  link: { ...folder, endsAt: folder.linkExpiresAt },
  what,
  folder,
});

export async function offerFile(
  fileId: string,
  { isOlder = false, downloads }: { isOlder?: boolean; downloads?: number } = {},
): Promise<Offer> {
  const file = await api.getMetadata(fileId);
  const maxDownloads = downloads === undefined ? file.maxDownloads : limitAfter(file, downloads);
  const left = (maxDownloads ?? Infinity) - file.downloads;
  if (left <= 0) throw new Error('Its download limit is used up. Raise it on the file’s page first.');
  const isOpen = linkStateOf(file) === 'open';
  return {
    facts: [
      isOpen ? 'Its link is already open.' : 'Anyone with the link can download it.',
      isOlder &&
        'This went into a file that you had before. The link gives its latest version, now and later.',
      !isOpen &&
        (isOlder || file.downloads > 0 || linkStateOf(file) === 'ended') &&
        'A file has one link, so whoever was given it earlier can use it again.',
      maxDownloads !== null && `The link stops after ${plural(left, 'download')}.`,
      file.expiresAt !== null && `The file is deleted on ${formatInstant(file.expiresAt)}.`,
    ],
    hasPassword: file.password,
    endsAt: soonestToCome([file.linkExpiresAt]),
    async share({ password, linkExpiresAt }) {
      const limit = downloads !== undefined && { maxDownloads };
      const changes = { visibility: 'PUBLIC', publish: true, password, linkExpiresAt, ...limit } as const;
      const link = await api.updateFile(fileId, changes);
      return { link: { ...link, endsAt: link.linkEndsAt }, what: visibleName(link.name) };
    },
  };
}

export function offerFolder(folder: Pick<Folder, 'id' | 'name' | 'password' | 'linkExpiresAt'>): Offer {
  return {
    facts: [`Anyone with the link can download all that is in ${visibleName(folder.name)}, now and later.`],
    hasPassword: folder.password,
    endsAt: soonestToCome([folder.linkExpiresAt]),
    async share({ password, linkExpiresAt }) {
      const opened = await api.updateFolder(folder.id, { visibility: 'PUBLIC', password, linkExpiresAt });
      return sharedFolder(opened, 'what is in the folder');
    },
  };
}

const NO_LINK = { visibility: 'PRIVATE', password: null, linkExpiresAt: null } as const;

interface NewFolderOffer {
  readonly files: readonly { readonly id: string; readonly folderId: string | null }[];
  readonly facts: Offer['facts'];
  readonly name?: string | undefined;
  readonly endsAt?: string | undefined;
  /** The files whose own links give way to the folder's. */
  readonly closing?: readonly string[];
}

export function offerNewFolder({ files, facts, name, endsAt, closing = [] }: NewFolderOffer): Offer {
  const copies = files.filter(({ folderId }) => folderId !== null).length;
  const how =
    copies === 0
      ? 'They move into a new folder'
      : copies === files.length
        ? 'They are copied side by side into a new folder, which takes no more space'
        : 'They go side by side into a new folder, as copies where they are in one already';
  return {
    facts: [`${how}. Anyone with its link can download them, and sees none of your other files.`, ...facts],
    folderName: name ?? `Shared ${localTime(new Date(), 'minutes').slice(0, 10)}`,
    endsAt,
    async share({ folderName, password, linkExpiresAt }, showProgress) {
      await pMap(closing, (id) => api.updateFile(id, NO_LINK), FEW_AT_ONCE);
      const ids = files.map(({ id }) => id);
      const { folder, leftOut } = await api.gather(ids, {
        name: folderName,
        password,
        linkExpiresAt: linkExpiresAt ?? undefined,
        onProgress: (done, total) => showProgress(done / total),
      });
      return { ...sharedFolder(folder, plural(files.length - leftOut.length, 'file')), leftOut };
    },
  };
}
