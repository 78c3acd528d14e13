import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hasCode } from '../../client/error.ts';
import { paginate, type Version } from '../../client/index.ts';
import { formatSize } from '../../wording/figures.ts';
import { noteDownload } from '../common/browserStorage.ts';
import { authorOf, mayEdit } from '../common/people.ts';
import { formatInstant } from '../common/times.ts';
import { PagedList } from '../lists/PagedList.tsx';
import { isGivenOut, type OpenFile } from '../sharing/link.tsx';
import { api } from '../state/api.ts';
import { toast, toastLasting } from '../state/feedback.ts';
import { awaitFreedSpace, useQuery } from '../state/queries.ts';
import { LINKS, replaceAddress } from '../state/route.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import { announceVersion } from '../transfers/start.ts';
import { IconButton } from '../ui/Button.tsx';
import { DangerDialog, Dialog, ExpiryDialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Select } from '../ui/Form.tsx';
import { Age, Badge, Countdown, Name } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { FactLine, Row } from '../ui/Row.tsx';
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

function CompareDialog({ fileId, version }: { fileId: string; version: Version }): VNode {
  const versions = useQuery(['dialog', 'compare', fileId], () => api.listVersions(fileId, { order: 'desc' }));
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

function askToRevert(file: OpenFile, { versionId, versionNumber }: Version): void {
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

function askForExpiry(fileId: string, { versionId, versionNumber, expiresAt }: Version): void {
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
function askToDelete(fileId: string, { versionId, versionNumber }: Version, isOnly: boolean): void {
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
    <DangerDialog title={`Delete version ${versionNumber}?`} action="Delete version" onSubmit={remove}>
      {isOnly ? 'It is the only version, so the file goes with it.' : 'No other version goes with it.'} This
      cannot be undone.
    </DangerDialog>,
  );
}

interface VersionRowProps {
  file: OpenFile;
  version: Version;
  /** The list starts with the latest. */
  isFirst: boolean;
  isOnly: boolean;
}

function VersionRow({ file, version, isFirst: isLatest, isOnly }: VersionRowProps): VNode {
  const { versionId, versionNumber, filename, endsAt } = version;
  const fileId = file.id;
  const isOwner = file.role === 'OWNER';
  const name = `version ${versionNumber}`;
  const compare = (): void => openDialog(<CompareDialog fileId={fileId} version={version} />);
  const setDeletion = (): void => askForExpiry(fileId, version);
  const onBegun = (): void => noteDownload(fileId, versionNumber);
  const remove = (): void => askToDelete(fileId, version, isOnly);

  const title = (
    <span class="row-title">
      Version {versionNumber}
      {isLatest && <Badge tone="accent">Latest</Badge>}
      {endsAt && <Countdown to="deletion" until={endsAt} />}
    </span>
  );
  const otherName = filename !== file.name && <FactLine of={[<Name>{filename}</Name>]} />;
  const facts = [formatSize(version.size), authorOf(version), <Age since={version.createdAt} />];
  return (
    <Row title={title} facts={facts} note={otherName}>
      {!isOnly && isReadable(version) && (
        <IconButton icon="diff" label={`Compare ${name}`} onClick={compare}>
          Compare
        </IconButton>
      )}
      {isOwner && (isLatest || version.expiresAt !== null) && (
        <IconButton icon="clock" label={`Set deletion of ${name}`} onClick={setDeletion}>
          Deletion
        </IconButton>
      )}
      {!isLatest && mayEdit(file) && (
        <IconButton icon="revert" label={`Revert to ${name}`} onClick={() => askToRevert(file, version)}>
          Revert
        </IconButton>
      )}
      <DownloadButton target={{ fileId, versionId }} label={`Download ${name}`} onBegun={onBegun} />
      {isOwner && <IconButton icon="trash" label={`Delete ${name}`} onClick={remove} />}
    </Row>
  );
}

export function VersionList({ file }: { file: OpenFile }): VNode {
  return (
    <Card title="Versions">
      <PagedList
        name={['file', file.id, 'versions']}
        load={(page) => api.listVersions(file.id, { ...page, order: 'desc' })}
        what="the versions"
        class="bands"
      >
        {(version, place) => <VersionRow key={version.versionId} file={file} version={version} {...place} />}
      </PagedList>
    </Card>
  );
}
