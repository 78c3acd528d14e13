import { explain } from './failure.ts';
import { invalidate } from './queries.ts';
import { createStore } from './store.ts';

const SHOWN_MS = 4000;

export interface ToastAction {
  readonly label: string;
  readonly run: () => void;
}

interface Toast {
  readonly text: string;
  readonly failed: boolean;
  /** It has a button that dismisses it. */
  readonly stays: boolean;
  /** From 0 to 1, for work that is under way. */
  readonly progress?: number;
  readonly action?: ToastAction;
}

export const currentToast = createStore<Toast | null>(null);

export const dismissToast = (): void => currentToast.set(null);

export function toast(text: string): void {
  const shown = { text, failed: false, stays: false };
  currentToast.set(shown);
  setTimeout(() => {
    if (currentToast.get() === shown) dismissToast();
  }, SHOWN_MS);
}

/** For news that takes longer to read, and must not be missed. */
export function toastLasting(text: string, action?: ToastAction): void {
  currentToast.set({ text, failed: false, stays: true, action });
}

/** A failure belongs to the page that it happened on, unless it still offers something to do. */
export function dismissFailure(): void {
  const shown = currentToast.get();
  if (shown?.failed && !shown.action) dismissToast();
}

/** A failure stays until it is dismissed or replaced, or its page is left. */
export function toastFailure(text: string): void {
  currentToast.set({ text, failed: true, stays: true });
}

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
  let progress = 0;
  function showProgress(share = progress): void {
    const { aborted } = controller.signal;
    const action = aborted ? undefined : { label: 'Stop', run: stopTasks };
    progress = share;
    currentToast.set({
      text: `${aborted ? 'Stopping' : doing}…`,
      failed: false,
      stays: false,
      progress,
      action,
    });
  }

  async function run(): Promise<void> {
    try {
      if (controller.signal.aborted) return;
      showProgress();
      // What the server has been asked to do is waited for.
      controller.signal.addEventListener('abort', () => showProgress());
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
