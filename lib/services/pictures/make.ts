import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { PICTURE_SIZES } from '../../contract/enums.ts';
import { HOUR_MS } from '../../contract/limits.ts';
import type { Pictures } from '../../model/pictures.ts';
import { MAKING_MS, pictureKey } from '../../rules/pictures.ts';
import { keys } from '../../store/keys.ts';
import { openObject, putObject } from '../../store/objects.ts';
import { get } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { remove, replace, stillAbsent, stillUnchanged } from '../../store/write.ts';
import { deletePictureObjects } from '../content/pictures.ts';
import { logger } from '../log.ts';
import { render } from './render.ts';
import { withScratchFolder } from './scratch.ts';

/** The pause after each try that does not come back. They are spread out, so that an outage cannot use them all. */
const PAUSES_MS = [MAKING_MS, HOUR_MS, 6 * HOUR_MS];

/** Gives the number of earlier tries. This one is counted first, since it may crash or hang. */
function claim(objectKey: string): Promise<number | undefined> {
  return transact(async (work) => {
    const pictures = await get(keys.pictures(objectKey));
    if (pictures?.state !== 'wanted') return undefined;
    const { tries } = pictures;
    const reviewAtMs = Date.now() + (PAUSES_MS[tries] ?? MAKING_MS);
    work.add(replace<Pictures>(pictures, { ...pictures, state: 'making', tries: tries + 1, reviewAtMs }));
    return tries;
  });
}

function renderAndStore(objectKey: string): Promise<boolean> {
  return withScratchFolder(async (folder) => {
    const original = await openObject(objectKey);
    if (!original) return false;
    const file = path.join(folder, 'original');
    await writeFile(file, original.chunks);
    const rendered = await render(file).catch((error: unknown) => {
      logger.info('A picture gets no thumbnail', { objectKey, reason: String(error) });
    });
    if (!rendered) return false;
    await Promise.all(PICTURE_SIZES.map((size) => putObject(pictureKey(objectKey, size), rendered[size])));
    return true;
  });
}

/** The original may have been deleted meanwhile, which leaves the pictures to their maker. */
async function settle(objectKey: string, state: 'made' | 'none'): Promise<void> {
  const isOrphan = await transact(async (work) => {
    const [pictures, object] = await Promise.all([
      get(keys.pictures(objectKey)),
      get(keys.object(objectKey)),
    ]);
    if (pictures?.state !== 'making') return false;
    work.add(object ? stillUnchanged(object) : stillAbsent(keys.object(objectKey)));
    if (object?.holder) work.add(replace<Pictures>(pictures, { ...pictures, state, reviewAtMs: null }));
    return !object?.holder;
  });
  if (!isOrphan) return;
  await transact(async (work) => {
    const pictures = await get(keys.pictures(objectKey));
    if (pictures?.state !== 'making') return;
    work.beforeCommit(() => deletePictureObjects(objectKey));
    work.add(remove(pictures));
  });
}

export async function makePictures(objectKey: string): Promise<void> {
  const tries = await claim(objectKey);
  if (tries === undefined) return;
  const isMade = tries < PAUSES_MS.length && (await renderAndStore(objectKey));
  await settle(objectKey, isMade ? 'made' : 'none');
}
