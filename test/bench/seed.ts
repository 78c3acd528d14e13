import { TransactWriteCommand } from '@aws-sdk/lib-dynamodb';
import { newId, newTimedId, newVersionId } from '../../lib/rules/secrets/ids.ts';
import { EMPTY_TIMELINE, withNewest } from '../../lib/rules/timeline.ts';
import { fromItem, newRevision, toItem } from '../../lib/store/items.ts';
import type { BenchStack } from './stack.ts';

// 100,000 uploads would take the better part of an hour, so one real upload's items are multiplied instead.

const BATCH_ITEMS = 100;
const PARALLEL_BATCHES = 4;

/** Uploads one file into a stack that has none, and gives the entities that it made, by kind. */
export async function uploadSpecimen(stack: BenchStack, options = {}) {
  await stack.client.upload(new Blob(['specimen']), { filename: 'specimen.txt', ...options });
  return Object.fromEntries((await stack.storage.scanTable()).map((item) => [item.kind, fromItem(item)]));
}

async function write({ storage, access }: BenchStack, entities: Iterator<object>) {
  const lane = async () => {
    for (;;) {
      const batch = Array.from({ length: BATCH_ITEMS }, () => entities.next().value).filter(Boolean);
      if (batch.length === 0) return;
      const items = batch.map((entity) => toItem(entity, newRevision()));
      const TransactItems = items.map((Item) => ({ Put: { TableName: access.tableName, Item } }));
      await storage.documents.send(new TransactWriteCommand({ TransactItems }));
    }
  };
  await Promise.all(Array.from({ length: PARALLEL_BATCHES }, lane));
}

/** The specimen is in a folder. Each copy also gets a row in its owner's list, so that one seeding serves both. */
export async function seedFiles(stack: BenchStack, specimen, total: number) {
  function* entities() {
    for (let count = 1; count < total; count++) {
      const fileId = newId();
      const version = { ...specimen.version, fileId, versionId: newVersionId(1) };
      const own = {
        fileId,
        createdAtMs: specimen.file.createdAtMs - count,
        timeline: withNewest(EMPTY_TIMELINE, version, 0),
        place: { ...specimen.file.place, path: `seeded/${count % 1000}/${count}.txt` },
      };
      const changeId = newTimedId(own.createdAtMs);
      const { path } = own.place;
      yield* [
        { ...specimen.change, fileId, path, changeId },
        { ...specimen.span, fileId, path, changeIds: [changeId] },
      ];
      const entry = { ...specimen.entry, ...own };
      yield* [version, { ...specimen.file, ...own }, entry, { ...entry, kind: 'listing', place: null }];
      yield { ...specimen.reference, fileId };
      if (specimen.downloads) yield { ...specimen.downloads, fileId };
    }
    yield { ...specimen.content, references: total };
  }
  await write(stack, entities());
  await stack.settle();
}

/** The newer half has expired and has not been pruned: the worst case for finding the latest. */
export async function seedVersions(stack: BenchStack, specimen, total: number) {
  function* entities() {
    let { timeline } = specimen.file;
    for (let versionNumber = 2; versionNumber <= total; versionNumber++) {
      const own = {
        versionNumber,
        expiresAtMs: versionNumber > total / 2 ? specimen.file.createdAtMs - total + versionNumber : null,
      };
      const version = { ...specimen.version, ...own, versionId: newVersionId(versionNumber) };
      timeline = withNewest(timeline, version, 0);
      yield* [version, { ...specimen.reference, ...own }];
    }
    yield* [
      { ...specimen.file, timeline, lastVersionNumber: total },
      { ...specimen.listing, timeline },
    ];
    yield { ...specimen.content, references: total };
  }
  await write(stack, entities());
  await stack.settle();
}

/** Gives the specimen, which is in a folder, a past of one version in each millisecond before it was made. */
export async function seedSpans(stack: BenchStack, specimen, total: number) {
  const firstMs = specimen.span.fromMs - total;
  function* entities() {
    for (let fromMs = firstMs; fromMs < specimen.span.fromMs; fromMs++) {
      const changeId = newTimedId(fromMs);
      yield* [
        { ...specimen.change, changeId },
        { ...specimen.span, fromMs, untilMs: fromMs + 1, changeIds: [changeId] },
      ];
    }
  }
  await write(stack, entities());
  await stack.settle();
}
