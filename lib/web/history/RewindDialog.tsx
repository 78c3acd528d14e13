import type { VNode } from 'preact';
import type { Folder, Rewound } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';
import { formatInstant } from '../common/times.ts';
import { api } from '../state/api.ts';
import { explain } from '../state/failure.ts';
import { currentToast, dismissToast, startTask, toastFailure } from '../state/feedback.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { Dialog, FormDialog } from '../ui/Dialog.tsx';
import { Named } from '../ui/labels.tsx';
import { Notice, Pending } from '../ui/States.tsx';

const TITLE = 'Rewind this folder?';

function linesOf({ reverted, restored, trashed, unrecoverable }: Rewound): string[] {
  const lines = [
    [reverted, 'reverted'],
    [restored, 'restored from the trash'],
    [trashed, 'moved to the trash'],
    [unrecoverable, 'that cannot be brought back, left alone'],
  ] as const;
  return lines.flatMap(([count, change]) => (count > 0 ? `${plural(count, 'file')} ${change}` : []));
}

function startRewind(folderId: string, at: string, dryRun: Rewound): void {
  startTask('Rewinding', async (signal, showProgress) => {
    // Not the dry run's: the folder may have changed while the dialog was open.
    let undoAt: string | undefined;
    // Undo only shows that time, as others may have changed the folder since.
    const showStart = (): void => {
      dismissToast();
      location.hash = LINKS.history(folderId, undoAt);
    };
    const report = (text: string, failed: boolean): void =>
      currentToast.set({ text, failed, stays: true, action: { label: 'Undo', run: showStart } });
    const onProgress = (soFar: Rewound): void => {
      undoAt = soFar.undoAt;
      showProgress(soFar.changes.length / Math.max(1, dryRun.changes.length));
    };

    try {
      const done = await api.rewind(folderId, at, { signal, onStart: (time) => (undoAt = time), onProgress });
      report(`Rewound: ${linesOf(done).join(', ') || 'nothing had to change'}`, false);
    } catch (error) {
      const cause = signal.aborted ? 'Stopped.' : explain(error).message;
      if (undoAt === undefined) toastFailure(`${cause} Nothing was changed.`);
      else report(`${cause} Some files may have been rewound. Rewind again to finish.`, true);
    }
  });
}

export function RewindDialog({ folder, at }: { folder: Folder; at: string }): VNode {
  const loading = useQuery(['dialog', 'rewind', folder.id, at], () =>
    api.rewind(folder.id, at, { dryRun: true }),
  );
  const dryRun = loading.value;

  if (!dryRun) {
    return (
      <Dialog title={TITLE}>
        <Pending from={loading} what="what would change" />
      </Dialog>
    );
  }
  const lines = linesOf(dryRun);
  return (
    <FormDialog title={TITLE} action="Rewind" onSubmit={() => startRewind(folder.id, at, dryRun)}>
      <p>
        All of <Named>{folder.name}</Named> goes back to {formatInstant(at, 'medium')}.
      </p>
      <ul class="bullets">
        {(lines.length > 0 ? lines : ['No file has to change']).map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      {folder.visibility === 'PUBLIC' && (
        <Notice>The folder’s public link is on, so its guests see the result at once.</Notice>
      )}
      <p class="muted">No version is destroyed, so a rewind can itself be rewound.</p>
    </FormDialog>
  );
}
