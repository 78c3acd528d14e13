import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { offline } from '../state/network.ts';
import { useStore } from '../state/store.ts';
import { cancel, dismiss, isActive, mayRetry, retry, type Upload } from '../transfers/queue.ts';
import { Button } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { Notice } from '../ui/States.tsx';
import { UploadRow } from './UploadRow.tsx';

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

interface QueueCardProps {
  title: string;
  uploads: readonly Upload[];
  /** A finished row leads to its file. */
  linked?: boolean;
  /** What is done stays listed, since a sender would take a cross beside it for a way to take it back. */
  isReceipt?: boolean;
  /** Stands above the rows. */
  banner?: ComponentChildren;
  /** Rows for uploads from before this page was loaded. */
  children: ComponentChildren;
}

export function QueueCard({ title, uploads, linked, isReceipt, banner, children }: QueueCardProps): VNode {
  const [rowCount, setRowCount] = useState(ROWS_AT_A_TIME);
  const isHeldUp = useStore(offline) && uploads.some(isActive);
  const shown = MOST_URGENT_FIRST.flatMap((wanted) => uploads.filter(({ state }) => state === wanted)).slice(
    0,
    rowCount,
  );
  return (
    <Card title={title} action={uploads.length > 0 && <Summary all={uploads} isReceipt={isReceipt} />}>
      <div class="upload-outage" role="status">
        {isHeldUp && <Notice>No connection. Keep this page open, and it goes on by itself.</Notice>}
      </div>
      {banner}
      <ul class="upload-list">
        {shown.map((upload) => (
          <UploadRow
            key={upload.id}
            upload={upload}
            linked={linked}
            stays={isReceipt && upload.state === 'done'}
          />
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
