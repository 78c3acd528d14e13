import type { VNode } from 'preact';
import type { Entry } from '../../client/index.ts';
import { formatSize, visibleName } from '../../wording/figures.ts';
import { kindOf } from '../common/kinds.ts';
import { api } from '../state/api.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import { IconButton } from '../ui/Button.tsx';
import { Dialog, openDialog } from '../ui/Dialog.tsx';
import { Badge, Name } from '../ui/labels.tsx';
import { Row } from '../ui/Row.tsx';
import { Diff, isReadable } from '../versions/Diff.tsx';
import type { ComparedFile, Fate } from './comparison.ts';

const BADGES: Record<Fate, VNode> = {
  moved: <Badge>Moved since</Badge>,
  changed: <Badge tone="warning">Changed since</Badge>,
  removed: <Badge tone="danger">Removed since</Badge>,
  added: <Badge tone="accent">Added since</Badge>,
  lost: <Badge icon="alert">Cannot be brought back</Badge>,
};

/** The file may be in the trash by now, where only a list of that time reaches it. */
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

export function ComparedRow({
  folderId,
  at,
  file,
}: {
  folderId: string;
  at: string;
  file: ComparedFile;
}): VNode {
  const { name, fates, before, now } = file;
  const shown = before ?? now;
  const changedTo = fates.includes('changed') ? now : null;
  const facts = [
    shown
      ? `Version ${shown.versionNumber}, ${formatSize(shown.size)}`
      : 'Its version from then is gone or damaged',
    now && fates.includes('moved') && (
      <>
        now at <Name>{now.path}</Name>
      </>
    ),
    changedTo && `now version ${changedTo.versionNumber}, ${formatSize(changedTo.size)}`,
  ];
  const picture = kindOf(shown?.mimeType ?? '');
  return (
    <Row class="past" picture={picture} title={name} facts={facts} badges={fates.map((fate) => BADGES[fate])}>
      {before && changedTo?.id === before.id && isReadable(before) && isReadable(changedTo) ? (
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
