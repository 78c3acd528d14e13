import type { ClassicLevel } from 'classic-level';
import { type LevelOptions, openLevel } from './recoveringLevel.ts';

export interface Reader {
  get: (key: string) => unknown;
}

/** Changes that land together or not at all. Reading a batch shows them already. */
export interface WriteBatch extends Reader {
  put: (key: string, value: unknown) => void;
  delete: (key: string) => void;
}

export interface KeyRange {
  gt?: string;
  gte?: string;
  lt?: string;
  lte?: string;
  reverse?: boolean;
  limit?: number;
}

/** Ordered JSON records on disk. A finished write survives the death of the process, and with `sync` a power cut. */
export interface Database extends Reader {
  /** To be awaited just before reading, as reads fail during the recovery from a failed write. */
  ready: () => Promise<void>;
  /**
   * Runs `work` with no other writer, and commits its batch unless it throws. A commit that the disk failed
   * may yet have landed: reads need not show it, but every later batch does.
   */
  write: <Result>(work: (batch: WriteBatch) => Result | Promise<Result>) => Promise<Result>;
  /** Sees one moment, however long it takes to read. It throws if a recovery cuts it short. */
  values: <Value>(range: KeyRange) => AsyncGenerator<Value>;
  list: <Value>(range: KeyRange) => Promise<Value[]>;
  clear: (range: KeyRange) => Promise<void>;
  close: () => Promise<void>;
}

/** JSON text by key; null marks a deletion. */
type Changes = Map<string, string | null>;

interface Job {
  /** Gives the function that reports success, to be called once the changes are on disk. */
  run: (batch: WriteBatch) => Promise<() => void>;
  fail: (error: unknown) => void;
}

export const LAST_CHARACTER = '\u{10FFFF}';

export const recordKey = (...parts: string[]): string => parts.join('\0');

export const startingWith = (prefix: string): KeyRange => ({ gte: prefix, lt: prefix + LAST_CHARACTER });

/** Pads a whole number so that it sorts as text. */
export const sortable = (value: number): string => String(value).padStart(21, '0');

/** By default a trip to LevelDB's thread brings only 16 KB. */
const READING = { valueEncoding: 'json', highWaterMarkBytes: 128 * 1024 };

const parse = (json: string | null | undefined): unknown => (json ? JSON.parse(json) : undefined);

export async function openDatabase(folder: string, sync: boolean, options: LevelOptions): Promise<Database> {
  const { level, write, ready, close } = await openLevel(folder, options);
  /** All the writes that queue up during one commit share the next, so load makes them cheaper. */
  let waitingGroup: Job[] | undefined;

  function startGroup(): Job[] {
    const group: Job[] = [];
    const seal = (): void => {
      if (waitingGroup === group) waitingGroup = undefined;
    };
    write(() => {
      seal();
      return commit(level, group, sync);
    }).catch((error: unknown) => {
      seal();
      for (const job of group) job.fail(error);
    });
    return group;
  }

  return {
    ready,
    get: (key) => parse(level.getSync(key)),
    write: (work) =>
      new Promise((resolve, fail) => {
        const run: Job['run'] = async (batch) => {
          const result = await work(batch);
          return () => resolve(result);
        };
        waitingGroup ??= startGroup();
        waitingGroup.push({ run, fail });
      }),
    async *values<Value>(range: KeyRange) {
      yield* level.values<string, Value>({ ...range, ...READING });
    },
    list: <Value>(range: KeyRange) => level.values<string, Value>({ ...range, ...READING }).all(),
    clear: (range) => write(() => level.clear(range)),
    close,
  };
}

async function commit(level: ClassicLevel, jobs: Job[], sync: boolean): Promise<void> {
  const accepted: Changes = new Map();
  // A refusal waits for the disk too, since it may rest on what an earlier job of the group wrote.
  const reports: (() => void)[] = [];
  for (const job of jobs) {
    const own: Changes = new Map();
    const batch: WriteBatch = {
      get(key) {
        const changes = own.has(key) ? own : accepted;
        return parse(changes.has(key) ? changes.get(key) : level.getSync(key));
      },
      put: (key, value) => own.set(key, JSON.stringify(value)),
      delete: (key) => own.set(key, null),
    };
    try {
      reports.push(await job.run(batch));
      for (const [key, value] of own) accepted.set(key, value);
    } catch (error) {
      reports.push(() => job.fail(error));
    }
  }

  await level.batch(
    [...accepted].map(([key, value]) =>
      value === null ? { type: 'del', key } : { type: 'put', key, value },
    ),
    { sync },
  );
  for (const report of reports) report();
}
