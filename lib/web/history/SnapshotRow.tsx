import type { VNode } from 'preact';
import type { Entry } from '../../client/index.ts';
import { formatSize, visibleName } from '../../wording/figures.ts';
import { kindOf } from '../common/kinds.ts';
import { api } from '../state/api.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import { IconButton } from '../ui/Button.tsx';
import { Dialog, openDialog } from '../ui/Dialog.tsx';
import { Badge } from '../ui/labels.tsx';
import { Row } from '../ui/Row.tsx';
import { Diff, isReadable } from '../versions/Diff.tsx';
import type { Change, SnapshotFile } from './snapshot.ts';

const BADGES: Record<Change, VNode | null> = {
  same: null,
  changed: <Badge tone="warning">Changed since</Badge>,
  deleted: <Badge tone="danger">Deleted since</Badge>,
  added: <Badge tone="accent">Added since</Badge>,
  lost: <Badge icon="alert">Cannot be brought back</Badge>,
};

/** The file may be in the trash by now, where only a snapshot reaches it. */
async function urlAt(folderId: string, { path, versionId }: Entry, at: string): Promise<string> {
  const [listed] = (await api.listEntries(folderId, { prefix: path, at, urls: true, limit: 1 })).items;
  if (listed?.versionId === versionId && listed.url) return listed.url;
  throw new Error('The file has just been moved, or has expired or been deleted.');
}

function showChanges(before: Entry, now: Entry): void {
  openDialog(
    <Dialog title={`Changes to ${visibleName(now.path)}`} wide>
      <Diff
        before={{ fileId: before.id, versionId: before.versionId }}
        after={{ fileId: now.id, versionId: now.versionId }}
      />
    </Dialog>,
  );
}

export function SnapshotRow({
  folderId,
  at,
  file,
}: {
  folderId: string;
  at: string;
  file: SnapshotFile;
}): VNode {
  const { name, change, before, now } = file;
  const shown = before ?? now;
  const changedTo = change === 'changed' ? now : undefined;
  const facts = [
    shown
      ? `Version ${shown.versionNumber}, ${formatSize(shown.size)}`
      : 'Its version from then has expired or been deleted',
    changedTo && `now version ${changedTo.versionNumber}, ${formatSize(changedTo.size)}`,
  ];
  const picture = kindOf(shown?.mimeType ?? '');
  return (
    <Row class="snapshot" picture={picture} title={name} facts={facts} badges={BADGES[change]}>
      {before && changedTo && isReadable(before) && isReadable(changedTo) ? (
        <IconButton icon="diff" label={`Compare ${name}`} onClick={() => showChanges(before, changedTo)} />
      ) : (
        <span class="button-gap" />
      )}
      {before ? (
        <DownloadButton target={() => urlAt(folderId, before, at)} label={`Download ${name} as it was`} />
      ) : (
        <span class="button-gap" />
      )}
    </Row>
  );
}
