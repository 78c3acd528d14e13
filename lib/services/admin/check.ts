import { setTimeout as sleep } from 'node:timers/promises';
import type { CheckReport, Problem } from '../../contract/admin/responses.ts';
import { OBJECT_PREFIX } from '../../contract/environment.ts';
import type { PageQuery } from '../../contract/paging.ts';
import type { Entity } from '../../model/entity.ts';
import { decodeCursor, encodeCursor } from '../../rules/paging.ts';
import { originalOf } from '../../rules/pictures.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { Conflict } from '../../store/failures.ts';
import { placementOf, REVISION, type Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { listObjects } from '../../store/objects.ts';
import { get, SCAN_POSITION, scanSlice } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { deleteIfStray, isStray } from '../content/objects.ts';
import { problemsOfPicture } from './checkPictures.ts';
import { checkEntity } from './checkTable.ts';

const DEFAULT_BATCH = 200;

/** Far longer than DynamoDB takes to apply the rest of a transaction once one of its items shows. */
const SETTLE_MS = 1500;

/** The table comes first, so that a lost record is restored before its object could pass for an orphan. */
const IN_BUCKET = 'bucket:';
const POSITION = new RegExp(`^${IN_BUCKET}[^\\0]{0,1024}$|${SCAN_POSITION.source}`);

/**
 * Users go on working during a check, so a finding counts only if its item stood still while it was made. No
 * condition can cover a count over a range, so the transaction that wrote the item is given time to finish.
 */
async function problemsOf(scanned: Stored<Entity>, repair: boolean): Promise<Problem[]> {
  if ((await checkEntity(scanned)).length === 0) return [];
  const { key } = placementOf(scanned);
  return transact(async (work) => {
    const entity = await get(key);
    if (!entity || (await checkEntity(entity)).length === 0) return [];
    await sleep(SETTLE_MS);
    const findings = await checkEntity(entity);
    if (findings.length === 0) return [];
    if ((await get(key))?.[REVISION] !== entity[REVISION])
      throw new Conflict('An item changed while it was checked.');
    if (repair) for (const { mend } of findings) await mend?.(work);
    return findings.map(({ mend, ...problem }) => ({ ...problem, repaired: repair && mend !== undefined }));
  });
}

/** The order of the reads matters: an object passes from its upload to its record, and loses that last. */
async function problemsOfObject(objectKey: string, repair: boolean): Promise<Problem[]> {
  const original = originalOf(objectKey);
  if (original !== undefined) return problemsOfPicture(objectKey, original, repair);
  const prefix = Object.values(OBJECT_PREFIX).find((candidate) => objectKey.startsWith(candidate));
  if (prefix === undefined) {
    return [
      { kind: 'orphan', subject: objectKey, detail: 'Strata did not write this object.', repaired: false },
    ];
  }
  const id = objectKey.slice(prefix.length);
  const upload = isId(id) ? await get(keys.upload(id)) : undefined;
  if (upload?.outcome.status === 'pending' || (await get(keys.object(objectKey)))) return [];
  if (!(await (repair ? deleteIfStray : isStray)(objectKey, upload))) return [];
  return [
    {
      kind: 'orphan',
      subject: objectKey,
      detail: 'Nothing in the table accounts for this object.',
      repaired: repair,
    },
  ];
}

/** Checks one batch: the table's items against each other and the bucket, then the bucket against the table. */
export async function check({
  repair = false,
  cursor,
  limit = DEFAULT_BATCH,
}: PageQuery & { readonly repair?: boolean }): Promise<CheckReport> {
  const position = cursor && decodeCursor(cursor, POSITION);
  if (position?.startsWith(IN_BUCKET)) {
    const { objectKeys, more } = await listObjects(position.slice(IN_BUCKET.length) || undefined, limit);
    const problems = (
      await Promise.all(objectKeys.map((objectKey) => problemsOfObject(objectKey, repair)))
    ).flat();
    return {
      checked: objectKeys.length,
      problems,
      nextCursor: more ? encodeCursor(IN_BUCKET + (objectKeys.at(-1) ?? '')) : null,
    };
  }
  const { entities, next } = await scanSlice(position, limit);
  const problems = (await Promise.all(entities.map((entity) => problemsOf(entity, repair)))).flat();
  return { checked: entities.length, problems, nextCursor: encodeCursor(next ?? IN_BUCKET) };
}
