import type { Entity } from '../model/entity.ts';
import { Conflict } from './failures.ts';
import type { Stored } from './items.ts';
import { idOf, type Key, type Range } from './keys.ts';
import { withAmounts } from './transaction.ts';
import type { Write } from './write.ts';

type Found = Stored<Entity> | undefined;

/** What one change comes to. */
interface Change {
  readonly writes: Write[];
  readonly prerequisites: (() => Promise<unknown>)[];
}

function afterWrite(found: Found, write: Write): Found {
  if (write.action === 'put') return write.entity;
  if (write.action === 'add') return found && withAmounts(found, write.amounts);
  return write.action === 'check' ? found : undefined;
}

/**
 * What one attempt at some changes has read, and what it means to write. A read that is given it goes to the
 * table only once, and sees the changes that were decided before. It changes nothing itself: `transact` does.
 */
export class UnitOfWork {
  private readonly items = new Map<string, Promise<Found>>();
  private readonly ranges = new Map<string, Promise<unknown>>();
  /** Those of the finished changes, by item. */
  private readonly written = new Map<string, Write[]>();
  private change: Change = { writes: [], prerequisites: [] };

  add(...writes: readonly (Write | readonly Write[])[]): void {
    for (const write of writes.flat()) {
      this.change.writes.push(write);
      if (write.action !== 'add' && write.prerequisite) this.beforeCommit(write.prerequisite);
    }
  }

  /** For work outside the table that must have succeeded before the change is committed. */
  beforeCommit(start: () => Promise<unknown>): void {
    this.change.prerequisites.push(start);
  }

  /** Takes back all that the change has added so far, and gives it. */
  dropChange(): Change {
    const { change } = this;
    this.change = { writes: [], prerequisites: [] };
    return change;
  }

  finishChange(): Change {
    for (const write of this.change.writes)
      this.written.set(idOf(write.key), [...(this.written.get(idOf(write.key)) ?? []), write]);
    return this.dropChange();
  }

  /** The items that exist, each once and in the order of their keys. `fetch` is given only those not yet read. */
  async recall<T>(
    keys: readonly Key<T>[],
    fetch: (missing: Key<T>[]) => Promise<Map<string, Found>>,
  ): Promise<Stored<T>[]> {
    const wanted = new Map(keys.map((key) => [idOf(key), key]));
    const missing = [...wanted.values()].filter((key) => !this.items.has(idOf(key)));
    if (missing.length > 0) {
      const fetched = fetch(missing);
      for (const id of missing.map(idOf))
        this.items.set(
          id,
          fetched.then((found) => found.get(id)),
        );
    }
    const found = Array.from(wanted.keys(), async (id) =>
      (this.written.get(id) ?? []).reduce(afterWrite, await this.items.get(id)),
    );
    return (await Promise.all(found)).filter((entity) => entity !== undefined) as unknown as Stored<T>[];
  }

  recallRange<Rows>(range: Range<unknown>, fetch: () => Promise<Rows>): Promise<Rows> {
    const rows = (this.ranges.get(idOf(range)) as Promise<Rows> | undefined) ?? fetch();
    this.ranges.set(idOf(range), rows);
    return rows;
  }

  /** A query cannot see what is only decided, so a change that needs one there waits for the commit. */
  assertUnwritten(range: Range<unknown>): void {
    const prefix = idOf(range);
    for (const [id, writes] of this.written)
      if (id.startsWith(prefix) && writes.some(({ action }) => action !== 'check'))
        throw new Conflict('An earlier change has yet to be written to this range.');
  }
}
