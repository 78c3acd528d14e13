import { HOUR_MS } from '../../contract/limits.ts';
import type { Content } from '../../model/content.ts';
import type { Backfill, Pictures } from '../../model/pictures.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { mayHavePictures, wantedPictures } from '../../rules/pictures.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, getMany, querySlice } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { create, replace } from '../../store/write.ts';

/** With the position, a step's writes fit one transaction. */
const CONTENTS_PER_STEP = 90;

/** What one run takes on. New uploads wait behind the pictures that it asks for. */
const PER_RUN = { steps: 500, pictures: 200 };

/** Their event was lost or waits in a long line, or their maker did not come back. */
export function askAgain(objectKey: string): Promise<void> {
  return transact(async (work) => {
    const pictures = await get(keys.pictures(objectKey));
    const nowMs = Date.now();
    if (!pictures || !hasExpired(pictures.reviewAtMs, nowMs)) return;
    work.add(replace<Pictures>(pictures, { ...pictures, state: 'wanted', reviewAtMs: nowMs + HOUR_MS }));
  });
}

async function lackingPictures(contents: readonly Content[]): Promise<string[]> {
  const objectKeys = contents
    .filter(({ detectedType, size }) => mayHavePictures(detectedType, size))
    .map(({ objectKey }) => objectKey);
  const known = new Set((await getMany(objectKeys.map(keys.pictures))).map(({ objectKey }) => objectKey));
  return objectKeys.filter((objectKey) => !known.has(objectKey));
}

async function nextContents(
  backfill: Backfill | undefined,
): Promise<{ contents: Content[]; reached: Omit<Backfill, 'kind'> }> {
  const { owner: last, afterSha256 } = backfill ?? {};
  const owner =
    afterSha256 === undefined
      ? (await querySlice(ranges.directory(), { after: last, limit: 1 })).rows[0]?.position
      : last;
  if (owner === undefined) return { contents: [], reached: { isDone: true } };
  const { rows, next } = await querySlice(ranges.contents(owner), {
    after: afterSha256,
    limit: CONTENTS_PER_STEP,
  });
  return { contents: rows.map(({ entity }) => entity), reached: { owner, afterSha256: next, isDone: false } };
}

/** Gives how many pictures it asked for, or nothing once the walk is over. */
function backfillStep(): Promise<number | undefined> {
  return transact(async (work) => {
    const backfill = await get(keys.backfill());
    if (backfill?.isDone) return undefined;
    const { contents, reached } = await nextContents(backfill);
    const lacking = await lackingPictures(contents);
    work.add(
      replace<Backfill>(backfill, { kind: 'backfill', ...reached }),
      lacking.map((objectKey) => create(wantedPictures(objectKey, Date.now()))),
    );
    return lacking.length;
  });
}

/** Walks all content once, a part in each run, for the pictures that were stored before there were thumbnails. */
export async function backfillPictures(deadlineMs: number): Promise<void> {
  let asked = 0;
  for (let step = 0; step < PER_RUN.steps && asked < PER_RUN.pictures && Date.now() < deadlineMs; step++) {
    const count = await backfillStep();
    if (count === undefined) return;
    asked += count;
  }
}
