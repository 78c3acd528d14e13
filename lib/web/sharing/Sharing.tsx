import pMap from 'p-map';
import type { VNode } from 'preact';
import { FEW_AT_ONCE } from '../../client/gather.ts';
import type { FileInfo, Folder, Version } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { plural } from '../../wording/figures.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { formatInstant } from '../common/times.ts';
import { api } from '../state/api.ts';
import { act, toast, toastLasting } from '../state/feedback.ts';
import { LINKS } from '../state/route.ts';
import { ExpiryDialog, FormDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Form.tsx';
import { Card } from '../ui/layout.tsx';
import { Notice } from '../ui/States.tsx';
import { type FolderLink, type OpenFile, whyLeftOut } from './link.tsx';
import { LinkSettings, SavedSwitch, Setting } from './LinkSettings.tsx';

const CLOSED = 'Off: only you and collaborators.';

function describeDownloads({ downloads, maxDownloads }: FileInfo): string {
  if (maxDownloads === null) return `None · ${plural(downloads, 'download')} so far`;
  return downloads < maxDownloads
    ? `${downloads} of ${maxDownloads} used`
    : 'Used up: the link gives no more';
}

function describeOpenLink(file: FileInfo): string {
  if (file.usedUp) return 'On, but its download limit is reached.';
  if (linkStateOf(file) === 'unpublished') return 'On, but the latest version is not published.';
  return 'Anyone with the link can download.';
}

function LimitDialog({ file }: { file: FileInfo }): VNode {
  async function submit(limit: string): Promise<void> {
    const { maxDownloads, usedUp } = await api.updateFile(file.id, {
      maxDownloads: limit ? Number(limit) : null,
    });
    if (maxDownloads === null) toast('Limit removed');
    else toast(usedUp ? 'Limit set, and already used up' : 'Limit set');
  }
  return (
    <FormDialog title="Download limit" action="Save" onSubmit={(entered) => submit(entered('limit'))}>
      <p class="muted">
        The link stops giving the file after this many. You and collaborators are not counted.
      </p>
      <Field
        label="Downloads in all"
        name="limit"
        type="number"
        min={1}
        defaultValue={String(file.maxDownloads ?? '')}
        hint={`It has had ${plural(file.downloads, 'download')}. Leave it empty for no limit.`}
      />
    </FormDialog>
  );
}

type Ending = Version & { readonly expiresAt: string };

/** The soonest comes first. */
async function versionsEndingBefore({ id, expiresAt: fileEnd }: FileInfo): Promise<Ending[]> {
  const versions = await listAll((cursor) => api.listVersions(id, { cursor }));
  return versions
    .filter((version): version is Ending => version.expiresAt !== null)
    .filter(({ expiresAt }) => fileEnd === null || expiresAt < fileEnd)
    .sort((a, b) => a.expiresAt.localeCompare(b.expiresAt));
}

function describeDeletion({ expiresAt }: FileInfo, ending: readonly Ending[]): string {
  const news = expiresAt === null ? 'The file is kept' : `The file is deleted on ${formatInstant(expiresAt)}`;
  const [first] = ending;
  if (!first) return news;
  const which = ending.length === 1 ? `version ${first.versionNumber} is` : `${ending.length} versions are`;
  return `${news}, but ${which} still deleted${ending.length === 1 ? '' : ', the first'} on ${formatInstant(first.expiresAt)}`;
}

async function keepVersions(fileId: string, versions: readonly Version[]): Promise<void> {
  const keep = ({ versionId }: Version): Promise<unknown> =>
    api.updateVersion(fileId, versionId, { expiresAt: null });
  await pMap(versions, keep, FEW_AT_ONCE);
  // The server's retention may grant less.
  const file = await api.getMetadata(fileId);
  const ending = await versionsEndingBefore(file);
  if (ending.length > 0) toastLasting(`${describeDeletion(file, ending)}. This server allows no longer.`);
  else toast(`${describeDeletion(file, ending)}, with all its versions`);
}

/** A version's own countdown outlives a change to its file's, so the owner is offered to stop it too. */
async function setFileDeletion(fileId: string, expiresAt: string | null): Promise<void> {
  const file = await api.updateFile(fileId, { expiresAt });
  const ending = await versionsEndingBefore(file);
  const keep = {
    label: ending.length === 1 ? 'Keep it' : 'Keep them',
    run: () => act(() => keepVersions(fileId, ending)),
  };
  if (ending.length > 0) toastLasting(describeDeletion(file, ending), keep);
  else toast(describeDeletion(file, ending));
}

function DeletionDialog({ file }: { file: FileInfo }): VNode {
  const save = (time: string | null): Promise<void> => setFileDeletion(file.id, time);
  return (
    <ExpiryDialog
      title="When the file is deleted"
      label="File is deleted"
      current={file.expiresAt}
      save={save}
    >
      It is deleted for good with all its versions, for you too. To stop only the sharing, set when the link
      ends.
    </ExpiryDialog>
  );
}

function FolderLinkNote({ file, folder, givesFile }: { file: FileInfo } & FolderLink): VNode {
  const link = <a href={LINKS.folder(folder.id)}>its folder’s link</a>;
  if (!givesFile)
    return (
      <p class="muted">
        This file is not in {link}: {whyLeftOut(file)}.
      </p>
    );
  return (
    <Notice>
      Anyone with {link}
      {folder.password && ' and password'} can download this file. A password or download limit here takes it
      out of that link.
    </Notice>
  );
}

export function FileSharing({ file }: { file: OpenFile }): VNode {
  const { folderLink } = file;
  const hints = {
    on: describeOpenLink(file),
    off: folderLink?.givesFile ? 'Off: it has no link of its own.' : CLOSED,
  };
  return (
    <Card title="Sharing" padded>
      {folderLink && <FolderLinkNote file={file} {...folderLink} />}
      <LinkSettings linked={file} hints={hints} />
      <Setting
        name="Download limit"
        value={describeDownloads(file)}
        isSet={file.maxDownloads !== null}
        dialog={<LimitDialog file={file} />}
      />
      <Setting
        name="File is deleted"
        noun="when the file is deleted"
        value={file.expiresAt ? formatInstant(file.expiresAt) : 'Never'}
        isSet={file.expiresAt !== null}
        dialog={<DeletionDialog file={file} />}
      />
      <SavedSwitch
        label="Allow suggestions"
        of={file}
        saved={file.allowSuggestions}
        hint={() =>
          'Any signed-in reader can propose new versions. Collaborators who can suggest always may.'
        }
        save={(allowSuggestions) => api.updateFile(file.id, { allowSuggestions })}
      />
    </Card>
  );
}

export function FolderSharing({ folder }: { folder: Folder }): VNode {
  const hints = { on: 'Anyone with the link can download its files, also those added later.', off: CLOSED };
  return (
    <Card title="Sharing" padded>
      <LinkSettings linked={folder} hints={hints} />
    </Card>
  );
}
