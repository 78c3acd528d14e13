import { commit } from './commit.ts';
import { Conflict, retryOnConflict } from './failures.ts';
import { type Transaction, TRANSACTION_ITEMS, withWrites } from './transaction.ts';
import { UnitOfWork } from './unitOfWork.ts';

export interface Batch<Change, Result> {
  readonly changes: readonly Change[];
  /** Fetches in few calls what deciding these will read. */
  readonly prefetch?: (work: UnitOfWork, changes: readonly Change[]) => Promise<unknown>;
  /** Reads, decides and adds the change's writes. It may run again, so it does nothing else. */
  readonly decide: (work: UnitOfWork, change: Change) => Result | Promise<Result>;
}

/** Changes that are committed as one. */
interface Group<Result> {
  transaction: Transaction;
  readonly results: Result[];
  readonly prerequisites: (() => Promise<unknown>)[];
}

/** Stops at a change that conflicts with those before it, which is then decided on what they have left. */
async function decideGroups<Change, Result>(
  work: UnitOfWork,
  { changes, prefetch, decide }: Batch<Change, Result>,
): Promise<Group<Result>[]> {
  await prefetch?.(work, changes);
  const groups: Group<Result>[] = [];
  try {
    for (const change of changes) {
      const result = await decide(work, change);
      const { writes, prerequisites } = work.finishChange();
      const last = groups.at(-1);
      const joined = last && withWrites(last.transaction, writes);
      if (joined && joined.size <= TRANSACTION_ITEMS) {
        last.transaction = joined;
        last.results.push(result);
        last.prerequisites.push(...prerequisites);
      } else groups.push({ transaction: withWrites(new Map(), writes), results: [result], prerequisites });
    }
  } catch (error) {
    if (!(error instanceof Conflict) || groups.length === 0) throw error;
  }
  return groups;
}

/** All prerequisites start at once, so that later groups' are met while earlier ones commit. */
async function commitGroups<Result>(groups: readonly Group<Result>[], committed: Result[]): Promise<void> {
  const started = groups.map(({ prerequisites }) => prerequisites.map((start) => start()));
  const settled = Promise.allSettled(started.flat());
  try {
    for (const [index, { transaction, results }] of groups.entries()) {
      await Promise.all(started[index] ?? []);
      if (transaction.size > 0) await commit([...transaction.values()]);
      committed.push(...results);
    }
  } finally {
    // Lambda would freeze what is still under way.
    await settled;
  }
}

/**
 * Makes changes as if one after another, but in as few transactions as hold them, each wholly in one. After a
 * conflict the rest is read and decided again. `begun` may hold reads for the first attempt.
 */
export async function transactAll<Change, Result>(
  batch: Batch<Change, Result>,
  begun?: UnitOfWork,
): Promise<Result[]> {
  const results: Result[] = [];
  const unused = begun ? [begun] : [];
  async function attempt(): Promise<void> {
    const done = results.length;
    try {
      const rest = { ...batch, changes: batch.changes.slice(done) };
      await commitGroups(await decideGroups(unused.pop() ?? new UnitOfWork(), rest), results);
    } catch (error) {
      // An attempt that got somewhere starts the pauses anew.
      if (!(error instanceof Conflict) || results.length === done) throw error;
    }
  }
  while (results.length < batch.changes.length) await retryOnConflict(attempt);
  return results;
}

/** The one way to write: a batch of one. */
export async function transact<Result>(
  decide: (work: UnitOfWork) => Result | Promise<Result>,
  begun?: UnitOfWork,
): Promise<Result> {
  return (await transactAll({ changes: [undefined], decide }, begun))[0] as Result;
}

/** Gives the result or the refusal that `transact` would, and writes nothing. */
export function dryRun<Result>(
  decide: (work: UnitOfWork) => Promise<Result>,
  begun?: UnitOfWork,
): Promise<Result> {
  return transact((work) => decide(work).finally(() => work.dropChange()), begun);
}
