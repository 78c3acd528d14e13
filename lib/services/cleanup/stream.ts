import { deleteIfDue } from '../content/objects.ts';
import { releaseExpired } from './expired.ts';
import { purgeFile } from './purgeFile.ts';
import { purgeFolder } from './purgeFolder.ts';

/** As much of a stream record's image as it takes to find the item. */
type Image = Readonly<Record<string, { readonly S?: string; readonly N?: string } | undefined>>;

/** A record is only a hint: it may be late or doubled, so what it names is read again before anything goes. */
export async function followChange(image: Image, deadlineMs: number): Promise<void> {
  const text = (name: string): string => image[name]?.S ?? '';
  const kind = text('kind');
  const fileId = text('fileId');
  const owner = text('owner');
  if (kind === 'object') {
    await deleteIfDue(text('objectKey'));
  } else if (kind === 'version') {
    const versionNumber = Number(image.versionNumber?.N);
    await releaseExpired([{ owner, fileId, sha256: text('sha256'), versionNumber }]);
  } else if (kind === 'file' || kind === 'folder') {
    // What is left at the deadline stays due, and prune finishes it.
    const steps = kind === 'file' ? purgeFile(fileId) : purgeFolder(text('folderId'));
    while (Date.now() < deadlineMs && !(await steps.next()).done);
  }
}
