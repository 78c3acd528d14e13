import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Progress } from '../../client/index.ts';
import { formatSize } from '../../wording/figures.ts';
import { describeSpeed } from '../../wording/speed.ts';
import { api, offline } from '../state/api.ts';
import { act } from '../state/feedback.ts';
import { LINKS } from '../state/route.ts';
import { useStore } from '../state/store.ts';
import { cancel, dismiss, isActive, mayRetry, retry, type Upload } from '../transfers/queue.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { copyLink } from '../ui/Copy.tsx';
import { FileName } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Row, Tile } from '../ui/Row.tsx';
import { Notice } from '../ui/States.tsx';

const ICONS = {
  waiting: 'clock',
  sending: 'upload',
  done: 'check',
  held: 'clock',
  cancelled: 'close',
  failed: 'alert',
} as const;

function describeProgress(progress?: Progress, bytesPerSecond?: number): string {
  if (!progress) return 'Starting…';
  const { phase, bytes, totalBytes } = progress;
  if (phase === 'checking') return 'Checking the file…';
  const amount = `${formatSize(bytes)} of ${formatSize(totalBytes)}`;
  if (phase === 'hashing') return `Reading ${amount}`;
  if (!bytesPerSecond) return amount;
  const { speed, timeLeft } = describeSpeed(bytesPerSecond, totalBytes - bytes);
  return `${amount} · ${speed} · ${timeLeft} left`;
}

function Status({ upload }: { upload: Upload }): VNode {
  const { name, size } = upload.job.file;
  const isOffline = useStore(offline);
  if (upload.state === 'waiting') return <small>Waiting · {formatSize(size)}</small>;
  if (upload.state === 'cancelled') return <small>Cancelled</small>;
  if (upload.state === 'held' || upload.state === 'failed')
    return (
      <small key={upload.state} role={upload.state === 'held' ? 'status' : 'alert'}>
        {upload.message}
      </small>
    );
  if (upload.state === 'done')
    return (
      <>
        <small>
          {upload.outcome.note} · {formatSize(size)}
        </small>
        {upload.outcome.remark && <small role="status">{upload.outcome.remark}</small>}
      </>
    );
  const { progress, bytesPerSecond } = upload;
  const share = progress && progress.phase !== 'hashing' ? progress.bytes / Math.max(size, 1) : 0;
  return (
    <>
      <progress aria-label={`Upload of ${name}`} value={share} />
      <small>{isOffline ? 'Waiting for the network' : describeProgress(progress, bytesPerSecond)}</small>
    </>
  );
}

interface RowOptions {
  /** A finished row leads to its file. */
  linked?: boolean;
  /** What is done stays listed, since a sender would take a cross beside it for a way to take it back. */
  isReceipt?: boolean;
}

function UploadRow({ upload, linked, isReceipt }: { upload: Upload } & RowOptions): VNode {
  const name = upload.job.place?.path ?? upload.job.file.name;
  const outcome = upload.state === 'done' ? upload.outcome : undefined;
  const title = (
    <a class="row-title" href={linked && outcome ? LINKS.file(outcome.fileId) : undefined}>
      <FileName name={name} />
    </a>
  );
  const picture = <Tile icon={ICONS[upload.state]} kind={upload.state} />;
  return (
    <Row picture={picture} title={title} note={<Status upload={upload} />}>
      {outcome?.isPublic && (
        <Button
          icon="link"
          onClick={() => act(() => copyLink(api.getMetadata(outcome.fileId).then(({ url }) => url)))}
        >
          Copy link
        </Button>
      )}
      {mayRetry(upload) && (
        <Button label={`Retry ${name}`} onClick={() => retry([upload])}>
          Retry
        </Button>
      )}
      {!(isReceipt && outcome) && (
        <IconButton
          icon="close"
          label={`${isActive(upload) ? 'Cancel' : 'Dismiss'} ${name}`}
          onClick={() => (isActive(upload) ? cancel([upload]) : dismiss([upload]))}
        />
      )}
    </Row>
  );
}

/** Drawing thousands of rows at each step of progress would freeze the page. */
const ROWS_AT_A_TIME = 30;

const MOST_URGENT_FIRST = ['failed', 'sending', 'held', 'waiting', 'cancelled', 'done'] as const;

function Summary({ all, isReceipt }: { all: readonly Upload[]; isReceipt?: boolean }): VNode {
  const active = all.filter(isActive);
  const done = all.filter(({ state }) => state === 'done');
  const failed = all.filter(({ state }) => state === 'failed');
  // Beside failures, what was cancelled was meant to stay behind.
  const retriable = (failed.some(mayRetry) ? failed : all).filter(mayRetry);
  return (
    <div class="cluster upload-summary">
      <small role="status">
        {done.length} of {all.length} done{failed.length > 0 && `, ${failed.length} failed`}
      </small>
      {retriable.length > 0 && all.length > 1 && <Button onClick={() => retry(retriable)}>Retry all</Button>}
      {(active.length > 0 || !isReceipt) && (
        <Button onClick={() => (active.length > 0 ? cancel(active) : dismiss(all))}>
          {active.length > 0 ? 'Cancel all' : 'Clear'}
        </Button>
      )}
    </div>
  );
}

interface QueueCardProps extends RowOptions {
  title: string;
  uploads: readonly Upload[];
  /** Stands above the rows. */
  banner?: ComponentChildren;
  /** Rows for uploads from before this page was loaded. */
  children: ComponentChildren;
}

export function QueueCard({ title, uploads, linked, isReceipt, banner, children }: QueueCardProps): VNode {
  const [rowCount, setRowCount] = useState(ROWS_AT_A_TIME);
  const isHeldUp = useStore(offline) && uploads.some(isActive);
  const sorted = MOST_URGENT_FIRST.flatMap((wanted) => uploads.filter(({ state }) => state === wanted));
  const shown = sorted.slice(0, rowCount);
  return (
    <Card title={title} action={uploads.length > 0 && <Summary all={uploads} isReceipt={isReceipt} />}>
      <div class="upload-outage" role="status">
        {isHeldUp && <Notice>No connection. Keep this page open, and it goes on by itself.</Notice>}
      </div>
      {banner}
      <ul class="upload-list">
        {shown.map((upload) => (
          <UploadRow key={upload.id} upload={upload} linked={linked} isReceipt={isReceipt} />
        ))}
        {shown.length < uploads.length && (
          <li class="card-foot">
            <small>{uploads.length - shown.length} more</small>
            <Button onClick={() => setRowCount(rowCount + ROWS_AT_A_TIME)}>Show more</Button>
          </li>
        )}
        {children}
      </ul>
    </Card>
  );
}
