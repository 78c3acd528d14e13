import { MB } from '../../../contract/limits.ts';
import { formatSize } from '../../../wording/figures.ts';
import { saveBlob } from '../../common/saveBlob.ts';
import type { Save } from './streamedSave.ts';

/** A phone ends a page that holds much more. */
const MAX_BYTES = 500 * MB;

export const BLOB_LIMIT = `This browser has to hold the whole zip in memory, so its limit is ${formatSize(MAX_BYTES)}.`;

/** For a browser that cannot stream a download. Nothing is saved until the zip is whole. */
export function blobSave({ name, size }: { name: string; size: number }): Save {
  if (size > MAX_BYTES) {
    throw new Error(
      `${BLOB_LIMIT} This one is ${formatSize(size)}. Open the link in another browser, or outside a private window, or download the files one by one.`,
    );
  }
  return async (zip) => {
    const parts: Blob[] = [];
    await zip.pipeTo(new WritableStream({ write: (chunk) => void parts.push(new Blob([chunk.slice()])) }));
    saveBlob(new Blob(parts, { type: 'application/zip' }), name);
  };
}
