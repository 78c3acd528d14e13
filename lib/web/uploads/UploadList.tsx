import type { VNode } from 'preact';
import type { OpenUpload } from '../../client/index.ts';
import { requestIdOf } from '../../contract/requests/token.ts';
import { formatSize } from '../../wording/figures.ts';
import { termsOf } from '../../wording/uploads.ts';
import { sentBy } from '../common/people.ts';
import { formatInstant } from '../common/times.ts';
import { api } from '../state/api.ts';
import { toastFailure } from '../state/feedback.ts';
import { useQuery } from '../state/queries.ts';
import { useMe } from '../state/session.ts';
import { useStore } from '../state/store.ts';
import { uploads } from '../transfers/queue.ts';
import { resumeUpload } from '../transfers/start.ts';
import { IconButton } from '../ui/Button.tsx';
import { DangerDialog, openDialog } from '../ui/Dialog.tsx';
import { Named } from '../ui/labels.tsx';
import { Row, Tile } from '../ui/Row.tsx';
import { FilePicker } from './FilePicker.tsx';
import { QueueCard } from './QueueCard.tsx';
import { ShareBar } from './ShareBar.tsx';

const isUploadOf = (open: OpenUpload, file: File): boolean =>
  open.size === file.size && open.filename.normalize() === file.name.trim().normalize();

/** An upload that the server still holds open, from before a reload, from another device, or someone else's on this quota. */
function UnfinishedRow({ open }: { open: OpenUpload }): VNode {
  const isMine = open.uploader === useMe().username;
  const resumable = isMine && open.partSize !== null && !open.awaitsScan;
  const sender = requestIdOf(open.uploader) ? sentBy(open.from) : `From ${open.uploader}`;

  function resume([file]: [File, ...File[]]): void {
    if (!isUploadOf(open, file)) toastFailure(`That is a different file. Choose ${open.filename} to resume.`);
    else resumeUpload(open, file);
  }

  const discard = (
    <DangerDialog
      title="Discard this upload?"
      action="Discard"
      onSubmit={() => api.cancelUpload(open.uploadId)}
    >
      What has arrived of <Named>{open.filename}</Named> is deleted, and its space is freed.
    </DangerDialog>
  );

  const note = (
    <>
      <small>
        {open.awaitsScan ? 'Waits for the malware scanner' : 'Unfinished'} · {formatSize(open.size)}
        {resumable && ' · Pick it again to send the rest'}
        {!isMine && ` · ${sender}, on your quota`}
      </small>
      {isMine && open.fileId === null && open.folderId === null && (
        <small>It stays as it began: {termsOf(open, formatInstant).join(', ')}</small>
      )}
    </>
  );
  const picture = <Tile icon="clock" kind="interrupted" />;
  return (
    <Row class={resumable ? 'wordy' : ''} picture={picture} title={open.path ?? open.filename} note={note}>
      {resumable && <FilePicker onPick={resume}>Resume</FilePicker>}
      <IconButton icon="trash" label={`Discard ${open.filename}`} onClick={() => openDialog(discard)} />
    </Row>
  );
}

/** Every upload, or those into one file or folder. */
export function UploadList({ fileId, folderId }: { fileId?: string; folderId?: string }): VNode | null {
  const me = useMe();
  const local = useStore(uploads).filter(
    ({ job }) => (!fileId || job.intoFileId === fileId) && (!folderId || job.place?.folderId === folderId),
  );
  const open = useQuery(['uploads', fileId], () => api.listUploads({ fileId })).value ?? [];
  const unfinished = open.filter(
    (upload) =>
      (!folderId || upload.folderId === folderId) &&
      (upload.uploader !== me.username ||
        !local.some(({ job }) => isUploadOf(upload, job.file) && (job.place?.path ?? null) === upload.path)),
  );
  if (local.length + unfinished.length === 0) return null;

  const drop = fileId === undefined && local.at(-1)?.job.drop;
  return (
    <QueueCard
      title="Uploads"
      uploads={local}
      linked={fileId === undefined}
      banner={drop && <ShareBar key={drop} drop={drop} all={local} />}
    >
      {unfinished.map((upload) => (
        <UnfinishedRow key={upload.uploadId} open={upload} />
      ))}
    </QueueCard>
  );
}
