import { hasCode } from '../../client/error.ts';
import { isOutage } from '../../client/transport/connection.ts';
import { parseCount } from '../arguments/parse.ts';

/** A new AWS account runs ten functions at once, and the server's own work needs some of them. */
export const DEFAULT_JOBS = 8;

export const jobsFlag = (byDefault = String(DEFAULT_JOBS)) =>
  ['-j, --jobs <count>', `how many files at a time (default: ${byDefault})`, parseCount] as const;

function isOverload(error: unknown): boolean {
  // A fault may be one file's alone, and must not stop the others.
  if (hasCode(error, 'SCAN_UNAVAILABLE', 'INTERNAL')) return false;
  return (
    isOutage(error) ||
    hasCode(error, 'UNREACHABLE') ||
    (hasCode(error, 'UNEXPECTED_RESPONSE') && error.status === 429)
  );
}

/**
 * Works through the items, several at a time. Where the server stays overloaded through the client's own
 * retries, the item gets one more turn at the end, and a worker stops to ease the load. It gives up once more
 * turns in a row have failed so than there were workers, or when `onFailure` throws. Begun work is awaited.
 */
export async function runPool<Item>(
  items: readonly Item[],
  concurrency: number,
  work: (item: Item) => Promise<void>,
  onFailure: (item: Item, error: unknown) => void,
): Promise<void> {
  const queue = [...items];
  const workers = Math.min(concurrency, items.length);
  let next = 0;
  let open = workers;
  let overloadsInARow = 0;
  let stopped = false;

  async function runWorker(): Promise<void> {
    try {
      while (!stopped && next < queue.length) {
        const turn = next++;
        const item = queue[turn] as Item;
        try {
          await work(item);
          overloadsInARow = 0;
        } catch (error) {
          if (isOverload(error) && ++overloadsInARow > workers) throw error;
          if (!isOverload(error) || turn >= items.length) {
            onFailure(item, error);
            continue;
          }
          queue.push(item);
          if (open > 1) return;
        }
      }
    } catch (error) {
      stopped = true;
      throw error;
    } finally {
      open -= 1;
    }
  }

  const ends = await Promise.allSettled(Array.from({ length: workers }, runWorker));
  for (const end of ends) if (end.status === 'rejected') throw end.reason;
}
