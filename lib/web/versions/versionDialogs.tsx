import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hasCode } from '../../client/error.ts';
import { paginate, type Version } from '../../client/index.ts';
import { formatInstant } from '../common/times.ts';
import { isGivenOut, type OpenFile } from '../sharing/link.ts';
import { api } from '../state/api.ts';
import { toast, toastLasting } from '../state/feedback.ts';
import { awaitFreedSpace, useQuery } from '../state/queries.ts';
import { LINKS, replaceAddress } from '../state/route.ts';
import { announceVersion } from '../transfers/start.ts';
import { Dialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { ExpiryDialog } from '../ui/ExpiryDialog.tsx';
import { Select } from '../ui/Form.tsx';
import { Loaded } from '../ui/States.tsx';
import { Diff, isReadable } from './Diff.tsx';

/** Starts with what `version` changed. The first version has nothing before it, so it meets the next one. */
function Comparison({ fileId, version, all }: { fileId: string; version: Version; all: Version[] }): VNode {
  const older = all.find(({ versionNumber }) => versionNumber < version.versionNumber);
  const newer = all.findLast(({ versionNumber }) => versionNumber > version.versionNumber);
  const [from, setFrom] = useState((older ?? version).versionId);
  const [to, setTo] = useState((older ? version : (newer ?? version)).versionId);
  const options = all.map(
    ({ versionId, versionNumber, createdAt }) =>
      [versionId, `Version ${versionNumber} · ${formatInstant(createdAt)}`] as const,
  );

  return (
    <>
      <div class="field-pair">
        <Select label="From" value={from} options={options} onChange={setFrom} />
        <Select label="To" value={to} options={options} onChange={setTo} />
      </div>
      <Diff before={{ fileId, versionId: from }} after={{ fileId, versionId: to }} />
    </>
  );
}

export function CompareDialog({ fileId, version }: { fileId: string; version: Version }): VNode {
  const versions = useQuery(
    ['dialog', 'compare', fileId],
    () => api.listVersions(fileId, { order: 'desc' }),
    'never',
  );
  return (
    <Dialog title="Compare versions" wide>
      <Loaded from={versions} what="the versions" rows={3}>
        {({ items }) => {
          const listed = items.some(({ versionId }) => versionId === version.versionId);
          const all = (listed ? items : [...items, version]).filter(isReadable);
          return <Comparison fileId={fileId} version={version} all={all} />;
        }}
      </Loaded>
    </Dialog>
  );
}

export function askToRevert(file: OpenFile, { versionId, versionNumber }: Version): void {
  async function revert(): Promise<void> {
    const added = await api.revert(file.id, versionId);
    announceVersion(`Version ${versionNumber} is back as version ${added.versionNumber}`, added, file);
  }
  openDialog(
    <FormDialog title={`Revert to version ${versionNumber}?`} action="Revert" onSubmit={revert}>
      <p>
        Its name and content become a new latest version
        {isGivenOut(file) && ', which the public link gives'}. The versions in between are kept.
      </p>
    </FormDialog>,
  );
}

export function askForExpiry(fileId: string, { versionId, versionNumber, expiresAt }: Version): void {
  async function setDeletion(time: string | null): Promise<void> {
    const { expiresAt: own, endsAt } = await api.updateVersion(fileId, versionId, { expiresAt: time });
    const cause = endsAt === own ? '' : ', with the whole file';
    const fate = endsAt === null ? 'kept' : `deleted on ${formatInstant(endsAt)}${cause}`;
    toast(`Version ${versionNumber} is ${fate}`);
  }
  openDialog(
    <ExpiryDialog
      title={`When version ${versionNumber} is deleted`}
      label="Version is deleted"
      current={expiresAt}
      save={setDeletion}
    >
      Only this version goes, and the file with it if no other is left. If an earlier one becomes the latest,
      a link gives that only if it was published.
    </ExpiryDialog>,
  );
}

async function hasOtherVersion(fileId: string, versionId: string): Promise<boolean> {
  const versions = paginate((cursor) => api.listVersions(fileId, { order: 'desc', limit: 2, cursor }));
  for await (const version of versions) if (version.versionId !== versionId) return true;
  return false;
}

/** `isOnly` is what the list showed, which may be old. */
export function askToDelete(fileId: string, { versionId, versionNumber }: Version, isOnly: boolean): void {
  async function remove(): Promise<void> {
    if (!isOnly && !(await hasOtherVersion(fileId, versionId)))
      throw new Error('Nothing was deleted: this is now the only version, so the file would go with it.');
    await api.deleteVersion(fileId, versionId);
    awaitFreedSpace();
    const news = `Version ${versionNumber} deleted`;
    const left = await api
      .getMetadata(fileId)
      .catch((error: unknown) => (hasCode(error, 'NOT_FOUND') ? ('gone' as const) : ('unknown' as const)));
    if (left === 'gone') {
      replaceAddress(LINKS.files);
      toast('File deleted');
    } else if (isOnly && left !== 'unknown')
      toastLasting(`${news}. The file stays, as version ${left.versionNumber} was added meanwhile.`);
    else toast(news);
  }
  openDialog(
    <FormDialog
      title={`Delete version ${versionNumber}?`}
      action="Delete version"
      destructive
      onSubmit={remove}
    >
      <p>
        {isOnly ? 'It is the only version, so the file goes with it.' : 'No other version goes with it.'} This
        cannot be undone.
      </p>
    </FormDialog>,
  );
}
