import pMap from 'p-map';
import { FEW_AT_ONCE } from '../../client/gather.ts';
import { plural, visibleName } from '../../wording/figures.ts';
import { explain } from '../state/failure.ts';
import { currentToast, startTask, toast, type ToastAction } from '../state/feedback.ts';

interface BulkAction<Item> {
  /** Such as "Restoring". */
  readonly doing: string;
  /** Such as "Restored 3 files", given "3 files". */
  readonly did: (what: string) => string;
  readonly noun: string;
  readonly items: readonly Item[] | (() => Promise<readonly Item[]>);
  readonly apply: (item: Item) => Promise<unknown>;
  /** Is given only the items that were changed. */
  readonly undo?: (done: Item[]) => void;
  /** What to offer for the refusals, where there is nothing to undo. */
  readonly remedy?: () => ToastAction | undefined;
}

function report<Item extends { name: string }>(
  { did, noun, undo, remedy }: BulkAction<Item>,
  done: Item[],
  refusals: string[],
  skippedCount: number,
): void {
  const [first] = done;
  const news = did(first && done.length === 1 ? visibleName(first.name) : plural(done.length, noun));
  const failed = refusals.length > 0;
  const action = first && undo ? { label: 'Undo', run: () => undo(done) } : remedy?.();
  const sentences = [
    (first ?? !failed) && news,
    skippedCount > 0 && `Stopped with ${skippedCount} to go`,
    refusals.length > 1 ? `${refusals.length} failed, such as ${refusals[0] ?? ''}` : refusals[0],
  ].filter(Boolean);
  if (action || failed || skippedCount > 0)
    currentToast.set({ text: sentences.join('. '), failed, stays: true, action });
  else toast(news);
}

/** Does one thing to many. One refusal does not hold up the rest. */
export function runBulk<Item extends { name: string }>(action: BulkAction<Item>): void {
  startTask(action.doing, async (signal, showProgress) => {
    const items = typeof action.items === 'function' ? await action.items() : action.items;
    const done: Item[] = [];
    const refusals: string[] = [];
    async function attempt(item: Item): Promise<void> {
      if (signal.aborted) return;
      try {
        await action.apply(item);
        done.push(item);
      } catch (error) {
        refusals.push(`${visibleName(item.name)}: ${explain(error).message}`);
      }
      showProgress((done.length + refusals.length) / items.length);
    }
    await pMap(items, attempt, FEW_AT_ONCE);
    report(action, done, refusals, items.length - done.length - refusals.length);
  });
}
