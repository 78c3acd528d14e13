import type { VNode } from 'preact';
import type { Progress } from '../../client/index.ts';
import { formatSize } from '../../wording/figures.ts';
import { describeSpeed } from '../../wording/speed.ts';
import { api } from '../state/api.ts';
import { offline } from '../state/network.ts';
import { LINKS } from '../state/route.ts';
import { useStore } from '../state/store.ts';
import { act } from '../state/tasks.ts';
import { cancel, dismiss, isActive, mayRetry, retry, type Upload } from '../transfers/queue.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { copyLink } from '../ui/Copy.tsx';
import { FileName } from '../ui/FileName.tsx';
import { Row, Tile } from '../ui/Row.tsx';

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

export function UploadRow(props: { upload: Upload; linked?: boolean; stays?: boolean }): VNode {
  const { upload, linked, stays } = props;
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
      {!stays && (
        <IconButton
          icon="close"
          label={`${isActive(upload) ? 'Cancel' : 'Dismiss'} ${name}`}
          onClick={() => (isActive(upload) ? cancel([upload]) : dismiss([upload]))}
        />
      )}
    </Row>
  );
}
