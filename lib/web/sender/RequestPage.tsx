import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { RequestTerms } from '../../client/index.ts';
import { LIMITS } from '../../contract/limits.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { formatInstant } from '../common/times.ts';
import { act } from '../state/feedback.ts';
import { useQuery } from '../state/queries.ts';
import { useStore } from '../state/store.ts';
import { isActive, type Upload, uploads } from '../transfers/queue.ts';
import { IconButton } from '../ui/Button.tsx';
import { Field } from '../ui/Form.tsx';
import { Icon, Layers } from '../ui/Icon.tsx';
import { PageTitle } from '../ui/layout.tsx';
import { Row, Tile } from '../ui/Row.tsx';
import { Pending } from '../ui/States.tsx';
import { Toast } from '../ui/Toast.tsx';
import { DropOverlay, type Take, useIntake } from '../uploads/FileIntake.tsx';
import { FilePicker } from '../uploads/FilePicker.tsx';
import { QueueCard } from '../uploads/QueueCard.tsx';
import { discard, loadTerms, senderName, sendFiles, terms } from './sender.ts';
import { isStartOf, unfinished, type Unfinished } from './unfinished.ts';

const take: Take = (picked) => {
  if (typeof terms.get() === 'object') sendFiles(picked.map(({ file }) => file));
};

function describeRoom({ filesLeft, bytesLeft, maxFileSize }: RequestTerms): string {
  if (filesLeft === 1) return `One file of up to ${formatSize(Math.min(bytesLeft, maxFileSize))}.`;
  const each = maxFileSize < bytesLeft ? ` and ${formatSize(maxFileSize)} each` : '';
  return `Up to ${plural(filesLeft, 'file')}, ${formatSize(bytesLeft)} in all${each}.`;
}

function Picker({ asked }: { asked: RequestTerms }): VNode {
  return (
    <>
      <Field
        label="Your name (optional)"
        autocomplete="name"
        dir="auto"
        maxLength={LIMITS.senderNameLength}
        value={useStore(senderName)}
        onInput={(event) => senderName.set(event.currentTarget.value)}
      />
      <div class="request-picker">
        <FilePicker multiple={asked.filesLeft > 1} tone="primary" onPick={sendFiles}>
          Choose files to send
        </FilePicker>
        <p class="pointer-only muted">or drop them anywhere on this page</p>
        <small>
          {describeRoom(asked)}
          {asked.expiresAt && ` Open until ${formatInstant(asked.expiresAt)}.`}
        </small>
        <Layers />
      </div>
      <small>You need no account. Whoever asked for the files decides who sees them.</small>
    </>
  );
}

function Request({ asked }: { asked: RequestTerms }): VNode {
  const hasUnfinished = useStore(unfinished).length > 0;
  return (
    <>
      <header>
        <PageTitle>{asked.title}</PageTitle>
        {asked.message && <p dir="auto">{asked.message}</p>}
      </header>
      {asked.filesLeft > 0 && asked.bytesLeft > 0 ? (
        <Picker asked={asked} />
      ) : (
        <p class="muted">
          {hasUnfinished
            ? 'The room that is left is kept for what you began below.'
            : 'This request has no room for further files. To send more, ask for a new link.'}
        </p>
      )}
    </>
  );
}

function Closed(): VNode {
  return (
    <header>
      <PageTitle>This link takes no files</PageTitle>
      <p>
        The request has ended or been closed, or the link was cut off. Check that you have all of it, or ask
        whoever sent it for a new one.
      </p>
    </header>
  );
}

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
function Sending(): VNode | null {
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

/** All that someone without an account sees of an upload request. */
export function RequestPage(): VNode {
  const loading = useQuery(['requests'], loadTerms);
  const asked = useStore(terms);
  const isDragging = useIntake({ taker: () => take });
  return (
    <main class="request-page">
      <p class="brand">Strata</p>
      <div class="card card-body">
        {asked === undefined && <Pending from={loading} what="the request" rows={2} />}
        {asked === 'closed' && <Closed />}
        {typeof asked === 'object' && <Request asked={asked} />}
      </div>
      {asked && <Sending />}
      {isDragging && typeof asked === 'object' && <DropOverlay>Drop to send</DropOverlay>}
      <Toast />
    </main>
  );
}
