import type { VNode } from 'preact';
import { latestVersionOf } from '../../client/files.ts';
import type { FileInfo, Version } from '../../client/index.ts';
import { api } from '../api.ts';
import { formatInstant } from '../format.ts';
import { useQuery } from '../state/queries.ts';
import { toast } from '../state/toast.ts';
import { Button } from '../ui/Button.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Named } from '../ui/FileName.tsx';
import { Notice } from '../ui/Notice.tsx';

function askToPublish(fileId: string, { versionNumber, filename, createdAt }: Version): void {
  async function publish(): Promise<void> {
    await api.updateFile(fileId, { publish: true, baseVersion: versionNumber });
    toast(`Version ${versionNumber} is published`);
  }
  openDialog(
    <FormDialog title={`Publish version ${versionNumber}?`} action="Publish" onSubmit={publish}>
      <p>
        Anyone with the link then gets <Named>{filename}</Named> as it was on {formatInstant(createdAt)}.
      </p>
    </FormDialog>,
  );
}

/** For the owner of a public file whose link gives nothing. */
export function Unpublished({ file }: { file: FileInfo }): VNode {
  const latest = useQuery(['file', file.id, 'latest', file.versionNumber], () =>
    latestVersionOf(api, file.id),
  ).value;
  const action = latest && (
    <Button onClick={() => askToPublish(file.id, latest)}>Publish version {latest.versionNumber}</Button>
  );
  return (
    <Notice action={action}>
      The link gives nothing: the version that it gave is gone, and the one that is now the latest was never
      published.
    </Notice>
  );
}
