import type { VNode } from 'preact';
import type { Me } from '../../client/index.ts';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { useStore } from '../state/store.ts';
import { uploads } from '../transfers/queue.ts';
import { QueueCard } from './QueueCard.tsx';
import { ShareBar } from './ShareBar.tsx';
import { isUploadOf, UnfinishedRow } from './UnfinishedRow.tsx';

/** Every upload, or those into one file or folder. */
export function UploadList(props: { me: Me; fileId?: string; folderId?: string }): VNode | null {
  const { me, fileId, folderId } = props;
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

  return (
    <QueueCard
      title="Uploads"
      uploads={local}
      linked={fileId === undefined}
      banner={fileId === undefined && <ShareBar uploads={local} />}
    >
      {unfinished.map((upload) => (
        <UnfinishedRow key={upload.uploadId} open={upload} isMine={upload.uploader === me.username} />
      ))}
    </QueueCard>
  );
}
