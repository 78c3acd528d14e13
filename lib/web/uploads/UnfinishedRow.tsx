import type { VNode } from 'preact';
import type { OpenUpload } from '../../client/index.ts';
import { requestIdOf } from '../../contract/requests/token.ts';
import { formatSize } from '../../wording/figures.ts';
import { termsOf } from '../../wording/uploads.ts';
import { sentBy } from '../common/senders.ts';
import { formatInstant } from '../common/times.ts';
import { api } from '../state/api.ts';
import { toastFailure } from '../state/toast.ts';
import { resumeUpload } from '../transfers/start.ts';
import { IconButton } from '../ui/Button.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Named } from '../ui/FileName.tsx';
import { RowText, Tile } from '../ui/Row.tsx';
import { FilePicker } from './FilePicker.tsx';

export const isUploadOf = (open: OpenUpload, file: File): boolean =>
  open.size === file.size && open.filename.normalize() === file.name.trim().normalize();

/** An upload that the server still holds open, from before a reload, from another device, or someone else's on this quota. */
export function UnfinishedRow({ open, isMine }: { open: OpenUpload; isMine: boolean }): VNode {
  const resumable = isMine && open.partSize !== null && !open.awaitsScan;
  const sender = requestIdOf(open.uploader) ? sentBy(open.from) : `From ${open.uploader}`;

  function resume([file]: [File, ...File[]]): void {
    if (!isUploadOf(open, file)) toastFailure(`That is a different file. Choose ${open.filename} to resume.`);
    else resumeUpload(open, file);
  }

  const discard = (
    <FormDialog
      title="Discard this upload?"
      action="Discard"
      destructive
      onSubmit={() => api.cancelUpload(open.uploadId)}
    >
      <p>
        What has arrived of <Named>{open.filename}</Named> is deleted, and its space is freed.
      </p>
    </FormDialog>
  );

  return (
    <li class={resumable ? 'row wordy' : 'row'}>
      <Tile icon="clock" kind="interrupted" />
      <RowText name={open.path ?? open.filename}>
        <small>
          {open.awaitsScan ? 'Waits for the malware scanner' : 'Unfinished'} · {formatSize(open.size)}
          {resumable && ' · Pick it again to send the rest'}
          {!isMine && ` · ${sender}, on your quota`}
        </small>
        {isMine && open.fileId === null && open.folderId === null && (
          <small>It stays as it began: {termsOf(open, formatInstant).join(', ')}</small>
        )}
      </RowText>
      <div class="row-actions">
        {resumable && <FilePicker onPick={resume}>Resume</FilePicker>}
        <IconButton icon="trash" label={`Discard ${open.filename}`} onClick={() => openDialog(discard)} />
      </div>
    </li>
  );
}
