import pMap from 'p-map';
import type { PruneReport } from '../../contract/admin/responses.ts';
import type { Entity } from '../../model/entity.ts';
import { DUE_SHARDS, type Stored } from '../../store/items.ts';
import { transact } from '../../store/transact.ts';
import { deleteDiscarded, deleteIfDue } from '../content/objects.ts';
import type { Freed } from '../content/release.ts';
import { logError } from '../log.ts';
import { dropSuggestion } from '../sharing/suggestions/drop.ts';
import { dueEntities } from './due.ts';
import { releaseExpired } from './expired.ts';
import { askAgain } from './pictures.ts';
import { purgeFile } from './purgeFile.ts';
import { purgeFolder } from './purgeFolder.ts';
import { reviewHistory } from './review.ts';
import { reviewUpload } from './reviewUpload.ts';

/** Shards that are worked on at once. Each may be checking an upload, which takes memory. */
const CONCURRENCY = 4;

interface Run {
  readonly deadlineMs: number;
  readonly report: PruneReport;
  readonly failures: unknown[];
}

type Task = () => Promise<void>;

function isOutOfTime(run: Run): boolean {
  const isOut = Date.now() >= run.deadlineMs;
  run.report.more ||= isOut;
  return isOut;
}

/** The stream would delete the objects too, but prune answers for them being gone when it is done. */
async function settle(run: Run, { versions, bytes, objectKeys }: Freed): Promise<void> {
  run.report.versions += versions;
  run.report.bytes += bytes;
  await Promise.all(objectKeys.map(deleteDiscarded));
}

function stepsFor(entity: Entity, deadlineMs: number): AsyncGenerator<Freed> | undefined {
  if (entity.kind === 'file') return purgeFile(entity.fileId);
  if (entity.kind === 'folder') return purgeFolder(entity.folderId);
  return entity.kind === 'history' ? reviewHistory(entity.folderId, deadlineMs) : undefined;
}

async function handle(run: Run, entity: Stored<Entity>): Promise<void> {
  const steps = stepsFor(entity, run.deadlineMs);
  if (steps) {
    for await (const freed of steps) {
      await settle(run, freed);
      if (isOutOfTime(run)) return;
    }
  } else if (entity.kind === 'upload') {
    const review = await reviewUpload(entity, run.deadlineMs);
    if (review === 'abandoned') run.report.uploads++;
    if (review === 'postponed') run.report.more = true;
  } else if (entity.kind === 'suggestion') {
    await settle(run, await transact((work) => dropSuggestion(work, entity)));
  } else if (entity.kind === 'object') {
    await deleteIfDue(entity.objectKey);
  } else if (entity.kind === 'pictures') {
    await askAgain(entity.objectKey);
  }
}

function noteFailure(run: Run, error: unknown): void {
  logError('Prune left something for its next run', error);
  run.failures.push(error);
}

async function pruneShard(run: Run, shard: string): Promise<void> {
  for await (const due of dueEntities(shard, Date.now())) {
    const references = due.filter((entity) => entity.kind === 'reference');
    const release: Task = async () => settle(run, await releaseExpired(references));
    for (const task of [release, ...due.map((entity) => () => handle(run, entity))]) {
      if (isOutOfTime(run)) return;
      await task().catch((error: unknown) => noteFailure(run, error));
    }
  }
}

/**
 * Removes what is due, until the deadline. It keeps no position: what is done leaves the index. One
 * item's failure does not hold up the others, but is thrown at the end.
 */
export async function prune(deadlineMs: number): Promise<PruneReport> {
  const run: Run = { deadlineMs, report: { versions: 0, bytes: 0, uploads: 0, more: false }, failures: [] };
  // A run that never has time for all shards must not always skip the same ones.
  const first = Math.floor(Math.random() * DUE_SHARDS.length);
  const shards = [...DUE_SHARDS.slice(first), ...DUE_SHARDS.slice(0, first)];
  const pruneOne = (shard: string): Promise<void> =>
    pruneShard(run, shard).catch((error: unknown) => noteFailure(run, error));
  await pMap(shards, pruneOne, { concurrency: CONCURRENCY });
  if (run.failures.length > 0) throw run.failures[0];
  return run.report;
}
