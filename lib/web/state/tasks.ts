import { explain } from './failure.ts';
import { invalidate } from './queries.ts';
import { currentToast, toastFailure } from './toast.ts';

type Work = (signal: AbortSignal, showProgress: (share: number) => void) => Promise<void>;

const unfinished = new Set<AbortController>();
let last = Promise.resolve();

export const hasTasks = (): boolean => unfinished.size > 0;

export function stopTasks(): void {
  for (const controller of unfinished) controller.abort();
}

/** Runs a change that may take long, behind a toast with progress and Stop. There is one toast, so tasks take turns. */
export function startTask(doing: string, work: Work): void {
  const controller = new AbortController();
  const showProgress = (progress: number): void => {
    const action = { label: 'Stop', run: stopTasks };
    currentToast.set({ text: `${doing}…`, failed: false, stays: false, progress, action });
  };

  async function run(): Promise<void> {
    try {
      if (controller.signal.aborted) return;
      showProgress(0);
      await work(controller.signal, showProgress);
    } catch (error) {
      toastFailure(explain(error).message);
    } finally {
      unfinished.delete(controller);
      invalidate();
    }
  }

  unfinished.add(controller);
  last = last.then(run);
}

/** Runs a change that has no form to show its refusal in. */
export function act(change: () => Promise<unknown>): void {
  change()
    .catch((error: unknown) => toastFailure(explain(error).message))
    .finally(invalidate);
}
