import type { Progress } from '../../client/node.ts';
import { BATCHED_AT_ONCE } from '../../client/uploads/batch.ts';
import { KB } from '../../contract/limits.ts';
import { EXIT, type Failure, failureOf, systemCodeOf } from '../failure.ts';
import { interruptible } from '../terminal/interrupt.ts';
import { carryOnIfPipeCloses, output } from '../terminal/output.ts';
import { formatBar, wipeStatusLine, withStatusLine } from '../terminal/progressBar.ts';
import { DEFAULT_JOBS, runPool } from './pool.ts';

/** `unchanged` is only counted. Every other outcome is also named. */
export interface Outcome<Action extends string> {
  readonly action: Action;
  readonly id?: string;
  readonly to?: string;
  readonly warning?: string;
}

interface Job {
  readonly path: string;
  readonly size?: number;
}

export interface Problem {
  readonly path: string;
  readonly code: string;
  readonly error: string;
  readonly outcomeUnknown?: true;
}

export interface Transferring {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

/** Work on many files, in which one that fails is named and counted, and does not stop the rest. */
export interface Bulk<Action extends string> {
  fail(path: string, error: unknown): void;
  /** The failures so far. */
  readonly problems: readonly Problem[];
  each<Item extends Job>(
    activity: string,
    items: readonly Item[],
    /** Gives nothing for an item whose outcome is still to come. */
    work: (item: Item, transferring: Transferring) => Promise<Outcome<Action> | undefined>,
    /** The items that share requests. They go first, and hundreds at a time. */
    isBatched?: (item: Item) => boolean,
  ): Promise<void>;
}

interface BulkOptions<Action extends string> {
  /** In the order of the summary. */
  readonly actions: readonly Action[];
  /** What the summary calls those that failed. */
  readonly failedAs: string;
  readonly dryRun?: boolean;
  readonly jobs?: number;
  /** The codes of failures that every other file would meet too. */
  readonly fatalCodes?: readonly string[];
  /** More fields for `--json`, read once the work has ended. */
  readonly about?: object;
}

const ALWAYS_FATAL = ['UNAUTHENTICATED', 'ENOSPC', 'EROFS'];

/** In the bar, a file's requests weigh as much as this many of its bytes. */
const FILE_WEIGHT_BYTES = 100 * KB;

export const changeLine = (action: string, path: string): string => `${action.padEnd(9)} ${path}`;

function withTally<Item extends Job>(
  activity: string,
  items: readonly Item[],
  run: (advance: (item: Item, bytes: number | 'done') => void) => Promise<void>,
): Promise<void> {
  const weightOf = ({ size = 0 }: Item): number => size + FILE_WEIGHT_BYTES;
  const total = items.reduce((sum, item) => sum + weightOf(item), 0);
  const counted = new Map<Item, number>();
  let weight = 0;
  let files = 0;
  return withStatusLine((show) =>
    run((item, bytes) => {
      const reached = bytes === 'done' ? weightOf(item) : bytes;
      weight += reached - (counted.get(item) ?? 0);
      counted.set(item, reached);
      if (bytes === 'done') files += 1;
      const line = `${activity} ${formatBar(weight, total)}  ${files} of ${items.length}  ${item.path}`;
      show(line, { atOnce: bytes === 'done' });
    }),
  );
}

/** Reports what was done even if it is cut short, and gives the exit code: the highest of its failures'. */
export async function runBulk<Action extends string>(
  { actions, failedAs, dryRun = false, jobs, fatalCodes = [], about }: BulkOptions<Action>,
  run: (bulk: Bulk<Action>) => Promise<void>,
): Promise<number> {
  const counts = new Map(actions.map((action) => [action, 0]));
  const changes: (Outcome<Action> & Job)[] = [];
  const problems: Problem[] = [];
  let exitCode: number = EXIT.ok;

  function record(path: string, outcome: Outcome<Action>): void {
    const { action, to, warning } = outcome;
    counts.set(action, (counts.get(action) ?? 0) + 1);
    if (action === 'unchanged') return;
    changes.push({ path, ...outcome });
    wipeStatusLine();
    output.print(changeLine(action, to === undefined ? path : `${path} -> ${to}`));
    if (warning) output.warn(`strata: ${path}: ${warning}`);
  }

  function fail(path: string, error: unknown): void {
    const { code, message, outcomeUnknown, exitCode: ownExitCode } = failureOf(error);
    problems.push({ path, code, error: message, outcomeUnknown });
    exitCode = Math.max(exitCode, ownExitCode);
    wipeStatusLine();
    output.warn(`strata: ${path}: ${message}`);
  }

  const bulkUnder = (signal: AbortSignal): Bulk<Action> => ({
    fail,
    problems,
    each: (activity, items, work, isBatched = () => false) =>
      withTally(activity, items, async (advance) => {
        // What a first turn may have done stays in doubt, however a second one fails, or if none comes.
        const doubts = new Map<Job, unknown>();
        const workThrough = (some: typeof items, concurrency: number): Promise<void> =>
          runPool(
            some,
            jobs ?? concurrency,
            async (item) => {
              signal.throwIfAborted();
              const onProgress = ({ bytes }: Progress): void => advance(item, bytes);
              const outcome = await work(item, { signal, onProgress }).catch((error: unknown) => {
                if (failureOf(error).outcomeUnknown) doubts.set(item, error);
                throw error;
              });
              doubts.delete(item);
              if (outcome) record(item.path, outcome);
              advance(item, 'done');
            },
            (item, error) => {
              signal.throwIfAborted();
              if ([...ALWAYS_FATAL, ...fatalCodes].includes(systemCodeOf(error) ?? '')) throw error;
              fail(item.path, doubts.get(item) ?? error);
              doubts.delete(item);
              advance(item, 'done');
            },
          );
        try {
          await workThrough(items.filter(isBatched), BATCHED_AT_ONCE);
          const others = items.filter((item) => !isBatched(item));
          await workThrough(others, DEFAULT_JOBS);
        } finally {
          for (const [{ path }, error] of doubts) fail(path, error);
        }
      }),
  });

  carryOnIfPipeCloses();
  let stop: Failure | undefined;
  try {
    await interruptible('Interrupted. Run it again to carry on.', (signal) => run(bulkUnder(signal)));
  } catch (error) {
    stop = failureOf(error);
  }

  const figures = [...counts].map(([action, count]) => `${count} ${action}`);
  const unconfirmed = problems.filter(({ outcomeUnknown }) => outcomeUnknown).length;
  const failures = [
    ...(problems.length > unconfirmed ? [`${problems.length - unconfirmed} ${failedAs}`] : []),
    ...(unconfirmed > 0 ? [`${unconfirmed} unconfirmed`] : []),
  ];
  figures.push(...failures);
  output.note(`${dryRun ? 'Dry run, so nothing was changed: ' : ''}${figures.join(', ')}.`);
  if (stop) output.warn(`strata: ${stop.message}`);
  const failure = stop
    ? { error: stop.message, code: stop.code }
    : problems.length > 0 && { error: `${failures.join(', ')}.`, code: 'INCOMPLETE' };
  const totals = { ...Object.fromEntries(counts), failed: problems.length, unconfirmed };
  output.result({ success: !failure, ...failure, dryRun, ...about, ...totals, changes, problems });
  return stop?.exitCode ?? exitCode;
}
