import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { listAllEntries } from '../../client/folders.ts';
import type { Folder } from '../../client/index.ts';
import { plural, visibleName } from '../../wording/figures.ts';
import { type Offer, offerFile, offerFolder, offerNewFolder, type Shared } from '../sharing/offers.ts';
import { ShareDialog } from '../sharing/ShareDialog.tsx';
import { api } from '../state/api.ts';
import { useLastValue, useQuery } from '../state/queries.ts';
import { type Drop, isActive, type Upload } from '../transfers/queue.ts';
import { Button } from '../ui/Button.tsx';
import { CopyField } from '../ui/Copy.tsx';
import { openDialog } from '../ui/Dialog.tsx';
import { Named } from '../ui/labels.tsx';

interface DroppedFile {
  readonly id: string;
  readonly folderId: string | null;
  /** It went into a file that was there before, and so took at most the drop's protections. */
  readonly isOlder: boolean;
}

/** What was chosen for the upload, as terms for its link. */
function linkChoicesOf({ choices }: Drop): { password?: string; hours?: string; downloads?: number } {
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
const tookChoices = ({ folderId, isOlder }: DroppedFile): boolean => folderId === null && !isOlder;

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

async function offerDrop(drop: Drop, files: readonly DroppedFile[]): Promise<Offer> {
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

interface Given {
  readonly folder: Folder;
  readonly what: string;
  readonly fileIds: ReadonlySet<string>;
}

/** The folder link that a drop was given, which a second press must not make again. */
const linkOfDrop = new WeakMap<Drop, Given>();

function droppedFileOf(upload: Upload, given: Given | undefined): DroppedFile[] {
  if (upload.state !== 'done') return [];
  const { fileId: id, isOlderFile: isOlder = false } = upload.outcome;
  const movedTo = given?.fileIds.has(id) ? given.folder.id : null;
  return [{ id, folderId: upload.job.place?.folderId ?? movedTo, isOlder }];
}

async function wentIntoOwn({ folderId }: Drop): Promise<boolean> {
  if (folderId === undefined) return true;
  const folder = await api.getFolder(folderId);
  return 'role' in folder && folder.role === 'OWNER';
}

/** Offers one link for a drop. What was uploaded before it may be for other eyes, and stays out. */
export function ShareBar({ drop, all }: { drop: Drop; all: readonly Upload[] }): VNode | null {
  const [, redraw] = useState<Shared>();
  const given = linkOfDrop.get(drop);
  const uploads = all.filter(({ job }) => job.drop === drop);
  const files = uploads.flatMap((upload) => droppedFileOf(upload, given));
  const isBusy = uploads.some(isActive);
  // Asked again at the end, as the drop may have been made with no network.
  const isInOwn = useLastValue(
    useQuery(['folder', drop.folderId, 'is own', isBusy], () => wentIntoOwn(drop), 'never'),
  ).value;
  const meant = uploads.filter((upload) => upload.state === 'done' || isActive(upload));
  const [first] = meant;
  if (!isInOwn || !first) return null;

  if (given && files.every(({ id }) => given.fileIds.has(id))) {
    return (
      <div class="share-bar">
        <p>One link for {given.what}</p>
        <CopyField label="Link" text={given.folder.url} />
      </div>
    );
  }

  const name = meant.length === 1 ? first.job.file.name : undefined;

  function onShared(shared: Shared): void {
    const { folder, what } = shared;
    if (folder) linkOfDrop.set(drop, { folder, what, fileIds: new Set(files.map(({ id }) => id)) });
    redraw(shared);
  }

  function share(): void {
    const { password, hours } = name !== undefined && files.every(tookChoices) ? {} : linkChoicesOf(drop);
    const what = name === undefined ? plural(files.length, 'file') : visibleName(name);
    openDialog(<ShareDialog load={() => offerDrop(drop, files)} {...{ what, password, hours, onShared }} />);
  }

  const missing = uploads.length - meant.length;
  return (
    <div class="share-bar">
      <p>
        {name === undefined ? (
          `Send ${uploads.length < all.length ? 'the last' : 'these'} ${meant.length} files with one link`
        ) : (
          <>
            Send <Named>{name}</Named> with a link
          </>
        )}
        {isBusy && <small>Once the upload has finished</small>}
        {missing > 0 && <small>Without the {missing} that did not arrive</small>}
      </p>
      <Button tone="primary" icon="link" unavailable={isBusy} onClick={share}>
        Share
      </Button>
    </div>
  );
}
