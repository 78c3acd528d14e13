import type { FileRow, StrataClient, Uploaded, UploadOptions } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { startsFile } from '../../client/uploads/settings.ts';
import { formatSize } from '../../wording/figures.ts';
import { filesNamed } from '../remote/files.ts';
import { fileAfterChange, reportNewVersion } from '../reports/changes.ts';
import { deletionOf, summaryOf } from '../reports/files.ts';
import { shellWord } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

/** Up to this many names are searched for one by one. For more, reading the whole list once is quicker. */
const NAMES_SEARCHED = 10;

/** An upload's expiry is its version's, which is not plain while the file has no other. */
function deletionOfFirstVersion({ fileId, expiresAt, endsAt }: Uploaded): string[] {
  if (endsAt === null) return [];
  // A resumed upload may have begun with an expiry for the whole file.
  if (endsAt !== expiresAt) return [deletionOf('The file', endsAt)];
  return [
    `${deletionOf('This version', endsAt)} A later version would keep the file. To delete all of it then: strata expire ${fileId} ${endsAt}`,
  ];
}

export async function reportUpload(
  client: StrataClient,
  uploaded: Uploaded,
  options: UploadOptions,
): Promise<Uploaded & { readonly url?: string }> {
  const { fileId, filename, size, versionNumber } = uploaded;
  const isPublic = options.visibility === 'PUBLIC';
  const file = isPublic ? await fileAfterChange(client, fileId) : undefined;
  const kind = startsFile(options)
    ? (file?.visibility ?? options.visibility ?? 'PRIVATE').toLowerCase()
    : `version ${versionNumber}`;
  output.note(
    uploaded.unchanged
      ? `${filename} is unchanged since ${kind}.`
      : `Uploaded ${filename} (${formatSize(size)}, ${kind})`,
  );
  if (versionNumber > 1 || uploaded.unchanged) await reportNewVersion(client, uploaded);
  else output.note(...(file ? [summaryOf(file)] : []), ...deletionOfFirstVersion(uploaded));
  if (isPublic && !file) output.warn(`Its link could not be fetched. To see it: strata info ${fileId}`);
  output.print(file?.url ?? fileId);
  return { ...uploaded, url: file?.url };
}

/**
 * Gives what tells of each of `count` new files, once they are all uploaded, whether it has a namesake.
 * The uploads are done by then, so a failure to look is no failure of the command.
 */
export function nameAdviser(
  client: StrataClient,
  count: number,
): (made: Uploaded, path: string) => Promise<void> {
  let all: Promise<FileRow[]> | undefined;
  async function named(name: string): Promise<FileRow[]> {
    if (count <= NAMES_SEARCHED) return filesNamed(client, name);
    all ??= listAll((cursor) => client.listFiles({ cursor }));
    return (await all).filter(({ filename }) => filename.normalize() === name.normalize());
  }
  return async (made, path) => {
    const rows = output.json ? [] : await named(made.filename).catch(() => []);
    const earlier = rows.find(({ fileId }) => fileId !== made.fileId);
    if (!earlier) return;
    const which = earlier.visibility === 'PUBLIC' ? 'the one before, which is public' : 'the one before';
    output.note(
      `You now have ${rows.length} files named ${made.filename}. To add a version to ${which}, use --to:`,
      `  strata upload ${shellWord(path)} --to ${earlier.fileId}`,
      `To delete the new file: strata rm ${made.fileId}`,
    );
  };
}
