import type { Holder } from '../../../model/content.ts';
import { heldObject, stagedObject } from '../../../rules/objects.ts';
import { keys } from '../../../store/keys.ts';
import { putObject } from '../../../store/objects.ts';
import { transact } from '../../../store/transact.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { create, erase, replace } from '../../../store/write.ts';
import { deleteStaged } from '../../content/objects.ts';
import { logError } from '../../log.ts';

/** The objects that one request's forms may come to need. Each has its record before it has bytes. */
export interface Staging {
  /** Has the bytes stored before the change is committed, once however often it is decided, and gives them their holder. */
  store(work: UnitOfWork, objectKey: string, body: Buffer, holder: Holder): Promise<void>;
  /** Waits for the records, since Lambda would freeze their write. */
  settle(): Promise<unknown>;
  /** Removes every object but those that a commit has taken. Prune finishes what this does not. */
  dropAllBut(taken: ReadonlySet<string>): Promise<void>;
}

/** The records are written at once, beside the reads that tell which are needed. That saves a round trip. */
export function openStaging(objectKeys: readonly string[]): Staging {
  const records = new Map(objectKeys.map((key) => [key, create(stagedObject(key, Date.now()))]));
  const recorded = transact((work) => work.add([...records.values()]));
  const settled = Promise.allSettled([recorded]);
  const puts = new Map<string, Promise<void>>();
  return {
    async store(work, objectKey, body, holder) {
      await recorded;
      work.add(replace(records.get(objectKey)?.entity, heldObject(objectKey, holder)));
      work.beforeCommit(() => {
        const put = puts.get(objectKey) ?? putObject(objectKey, body);
        puts.set(objectKey, put);
        return put;
      });
    },
    settle: () => settled,
    async dropAllBut(taken) {
      const unused = objectKeys.filter((objectKey) => !taken.has(objectKey));
      const bare = unused.filter((objectKey) => !puts.has(objectKey)).map(keys.object);
      try {
        await transact((work) => work.add(bare.map(erase)));
        for (const objectKey of unused.filter((each) => puts.has(each))) {
          // A PUT that failed may still be on its way.
          await puts.get(objectKey);
          await deleteStaged(objectKey);
        }
      } catch (error) {
        logError('A staged object is left for prune', error);
      }
    },
  };
}
