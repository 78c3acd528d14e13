import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Folder, Rewound } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';
import { formatInstant } from '../common/times.ts';
import { api } from '../state/api.ts';
import { explain } from '../state/failure.ts';
import { currentToast, startTask, toastFailure, toastLasting } from '../state/feedback.ts';
import { useQuery } from '../state/queries.ts';
import { Dialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Named, SomeNames } from '../ui/labels.tsx';
import { Notice, Pending } from '../ui/States.tsx';
import { describeGaps, lacksMore } from './gaps.ts';

function linesOf({ reverted, restored, moved, trashed }: Rewound): string[] {
  const lines = [
    [reverted, 'reverted'],
    [restored, 'restored'],
    [moved, 'moved back'],
    [trashed, 'moved to the trash'],
  ] as const;
  return lines.flatMap(([count, change]) => (count > 0 ? `${plural(count, 'file')} ${change}` : []));
}

interface RewindProps {
  folder: Folder;
  at: string;
  /** `at` is the start of an earlier rewind. */
  isUndo?: boolean;
}

export const askToRewind = (props: RewindProps): void => openDialog(<RewindDialog {...props} />);

export const askToUndo = (folder: Folder, startedAt: string): void =>
  askToRewind({ folder, at: startedAt, isUndo: true });

function report(folder: Folder, text: string, failed: boolean, undoAt?: string): void {
  // Undo asks first, as others may have changed the folder since.
  const action = undoAt === undefined ? undefined : { label: 'Undo', run: () => askToUndo(folder, undoAt) };
  currentToast.set({ text, failed, stays: true, action });
}

/** A batch goes on at the server though its request is aborted. So Stop waits for its answer, and asks for no other. */
async function rewindInBatches(
  { folder, at }: RewindProps,
  planned: Rewound,
  stop: AbortSignal,
  showProgress: (share: number) => void,
): Promise<void> {
  const betweenBatches = new AbortController();
  let soFar: Rewound | undefined;
  function onProgress(total: Rewound): void {
    soFar = total;
    if (stop.aborted) betweenBatches.abort();
    else showProgress(total.changes.length / Math.max(1, planned.changes.length));
  }

  try {
    const done = await api.rewind(folder.id, at, { signal: betweenBatches.signal, onProgress });
    const did = linesOf(done).join(', ');
    // A batch whose answer was lost is sent again, and then finds its work done.
    const wasDone = done.resumed && linesOf(planned).length > 0;
    const sentences = [
      stop.aborted && 'It was too late to stop.',
      did ? `Rewound: ${did}.` : wasDone ? 'Rewound.' : 'Nothing had to change.',
      !done.complete && describeGaps(done),
    ];
    const undoAt = did || wasDone ? done.undoAt : undefined;
    report(folder, sentences.filter(Boolean).join(' '), !done.complete, undoAt);
  } catch (error) {
    const did = soFar ? linesOf(soFar).join(', ') : '';
    const undoAt = (soFar ?? planned).undoAt;
    if (!betweenBatches.signal.aborted) {
      const extent = did ? `At least ${did}.` : 'Some files may have been rewound.';
      report(folder, `${explain(error).message} ${extent} Rewind again to finish.`, true, undoAt);
    } else if (did) report(folder, `Stopped with ${did}. Rewind again to finish.`, true, undoAt);
    else toastLasting('Stopped. Nothing was changed.');
  }
}

function startRewind(props: RewindProps, shown: Rewound): void {
  startTask('Rewinding', async (signal, showProgress) => {
    let planned: Rewound;
    try {
      // The folder may have changed while the dialog was open.
      planned = await api.rewind(props.folder.id, props.at, { dryRun: true, signal });
    } catch (error) {
      toastFailure(`${signal.aborted ? 'Stopped.' : explain(error).message} Nothing was changed.`);
      return;
    }
    if (lacksMore(planned, shown)) {
      toastFailure('Nothing was changed: more is missing from that time than the preview showed.');
      askToRewind(props);
    } else await rewindInBatches(props, planned, signal, showProgress);
  });
}

function RewindDialog(props: RewindProps): VNode {
  const { folder, at, isUndo } = props;
  const title = isUndo ? 'Undo this rewind?' : 'Rewind this folder?';
  // Each dialog has a preview of its own, though it takes the place of another.
  const loading = useQuery(['dialog', 'rewind', useId()], (signal) =>
    api.rewind(folder.id, at, { dryRun: true, signal }),
  );
  const dryRun = loading.value;

  if (!dryRun) {
    return (
      <Dialog title={title}>
        <Pending from={loading} what="what would change" />
      </Dialog>
    );
  }
  const { complete, changes } = dryRun;
  const lines = linesOf(dryRun);
  const lost = changes.filter(({ action }) => action === 'unrecoverable').map(({ path }) => ({ name: path }));
  return (
    <FormDialog
      title={title}
      action={complete ? 'Rewind' : 'Rewind anyway'}
      destructive={!complete}
      onSubmit={() => startRewind(props, dryRun)}
    >
      {!complete && <Notice>{describeGaps(dryRun)}</Notice>}
      {lost.length > 0 && (
        <ul class="bullets" aria-label="Cannot be brought back">
          <SomeNames of={lost} />
        </ul>
      )}
      <p>
        {complete ? 'All' : 'The rest'} of <Named>{folder.name}</Named> goes back to{' '}
        {formatInstant(at, 'medium')}
        {isUndo && ', just before the rewind. That takes back later changes too'}.
      </p>
      <ul class="bullets">
        {(lines.length > 0 ? lines : ['No file has to change']).map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      {folder.visibility === 'PUBLIC' && (
        <Notice>The folder’s public link is on, so its guests see the result at once.</Notice>
      )}
      <p class="muted">No version is destroyed, and you can undo it from the timeline.</p>
    </FormDialog>
  );
}
