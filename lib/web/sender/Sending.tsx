import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { formatSize } from '../../wording/figures.ts';
import { act } from '../state/feedback.ts';
import { useStore } from '../state/store.ts';
import { isActive, type Upload, uploads } from '../transfers/queue.ts';
import { IconButton } from '../ui/Button.tsx';
import { Icon } from '../ui/Icon.tsx';
import { Row, Tile } from '../ui/Row.tsx';
import { FilePicker } from '../uploads/FilePicker.tsx';
import { QueueCard } from '../uploads/QueueCard.tsx';
import { discard, sendFiles } from './sender.ts';
import { isStartOf, unfinished, type Unfinished } from './unfinished.ts';

interface Verdict {
  readonly icon: 'upload' | 'alert' | 'check';
  readonly news: string;
  readonly advice: string;
}

function verdictOn(all: readonly Upload[], unfinishedCount: number): Verdict {
  if (all.some(isActive))
    return { icon: 'upload', news: 'Sending…', advice: 'Keep this page open until everything has arrived.' };
  const arrived = all.filter(({ state }) => state === 'done' || state === 'held').length;
  const total = all.length + unfinishedCount;
  if (arrived === total) {
    const news = total === 1 ? 'Your file has arrived' : `Your ${total} files have arrived`;
    return { icon: 'check', news, advice: 'You can close this page.' };
  }
  if (all.some((upload) => upload.state === 'failed' && upload.outcomeUnknown))
    return {
      icon: 'alert',
      news: 'Not everything is confirmed',
      advice: 'Press Retry: nothing arrives twice.',
    };
  if (arrived === 0) return { icon: 'alert', news: 'Nothing has arrived', advice: 'The list says why.' };
  const news = `${arrived} of ${total} files ${arrived === 1 ? 'has' : 'have'} arrived`;
  return { icon: 'alert', news, advice: 'The list says what became of the rest.' };
}

function ResumableRow({ upload: { uploadId, name, size } }: { upload: Unfinished }): VNode {
  const note = <small>Unfinished · {formatSize(size)} · Pick it again to send the rest</small>;
  return (
    <Row class="wordy" picture={<Tile icon="clock" kind="interrupted" />} title={name} note={note}>
      <FilePicker onPick={sendFiles}>Resume</FilePicker>
      <IconButton icon="trash" label={`Discard ${name}`} onClick={() => act(() => discard(uploadId))} />
    </Row>
  );
}

/** What this sender has sent, and what is left of an earlier visit. */
export function Sending(): VNode | null {
  const all = useStore(uploads);
  const left = useStore(unfinished).filter((upload) => !all.some(({ job }) => isStartOf(upload, job.file)));
  const banner = useRef<HTMLDivElement>(null);
  const verdict = verdictOn(all, left.length);

  // On a phone it lies below the request's message.
  useEffect(() => banner.current?.scrollIntoView({ block: 'nearest' }), [all.at(-1)?.id, verdict.icon]);

  if (all.length + left.length === 0) return null;
  const status = all.length > 0 && (
    <div ref={banner} class="verdict" data-icon={verdict.icon} role="status">
      <Icon name={verdict.icon} />
      <p>
        <strong>{verdict.news}</strong>
        <small>{verdict.advice}</small>
      </p>
    </div>
  );
  return (
    <QueueCard title="Your files" uploads={all} isReceipt banner={status}>
      {left.map((upload) => (
        <ResumableRow key={upload.uploadId} upload={upload} />
      ))}
    </QueueCard>
  );
}
