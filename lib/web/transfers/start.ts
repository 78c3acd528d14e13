import { createNumberedFolder } from '../../client/folders.ts';
import type { OpenUpload, SuggestOptions, Uploaded, UploadOptions } from '../../client/index.ts';
import { fitsBatch } from '../../client/uploads/batch.ts';
import type { FileInfo } from '../../contract/files/responses.ts';
import { formatInstant } from '../common/times.ts';
import { api, createUploader } from '../state/api.ts';
import { toast, toastLasting } from '../state/feedback.ts';
import { newFileChoices, protectionsFor, uploadOptionsOf } from './newFileChoices.tsx';
import type { Directory, Picked } from './picked.ts';
import { type Drop, type DropWithChoices, enqueue, type Job, type Outcome, type Send } from './queue.ts';

const uploader = createUploader();

/** What a new version did to the ends of its link and its file, or nothing. */
function describeEnds({ carriedLinkExpiresAt, endsAt }: Uploaded, before?: FileInfo): string {
  const oldEnd = before?.expiresAt;
  const sentences = [
    carriedLinkExpiresAt &&
      `The link’s end was carried over: it still ends on ${formatInstant(carriedLinkExpiresAt)}.`,
    oldEnd &&
      (endsAt === null || endsAt > oldEnd) &&
      `The file is no longer deleted on ${formatInstant(oldEnd)}, as this version outlasts the earlier ones.`,
  ].filter(Boolean);
  return sentences.length > 0 ? `${sentences.join(' ')} The file’s owner can change that under Sharing.` : '';
}

export function announceVersion(news: string, made: Uploaded, before: FileInfo): void {
  const ends = describeEnds(made, before);
  if (ends) toastLasting(`${news}. ${ends}`);
  else toast(news);
}

async function upload(
  file: File,
  options: UploadOptions,
  { isPublic = options.visibility === 'PUBLIC', before }: { isPublic?: boolean; before?: FileInfo } = {},
): Promise<Outcome> {
  const modifiedAt = new Date(file.lastModified).toISOString();
  const made = await uploader.upload(file, { modifiedAt, ...options });
  const { fileId, versionNumber, endsAt } = made;
  const added = versionNumber === 1 ? 'Uploaded' : `Added as version ${versionNumber}`;
  const news = made.unchanged ? 'Unchanged' : added;
  const note = endsAt === null ? news : `${news}, to be deleted on ${formatInstant(endsAt)}`;
  const isOlderFile = versionNumber > 1 || made.unchanged;
  return { fileId, note, isPublic, isOlderFile, remark: describeEnds(made, before) };
}

/** With a `drop`, each file also gets the protections that were chosen for it. */
export function uploadVersions(
  versions: readonly { fileId: string; file: File }[],
  { drop, closesLinks = false }: { drop?: DropWithChoices; closesLinks?: boolean } = {},
): void {
  enqueue(
    versions.map(({ fileId, file }) => ({
      file,
      intoFileId: fileId,
      drop,
      async send(transfer) {
        const before = await uploader.getMetadata(fileId, { signal: transfer.signal });
        const protections = drop && protectionsFor(before, drop.choices);
        const visibility = closesLinks ? 'PRIVATE' : undefined;
        return upload(file, { fileId, ...protections, visibility, ...transfer }, { before });
      },
    })),
  );
}

export function uploadIntoFolder(
  folderId: string,
  prefix: string,
  picked: readonly Picked[],
  drop: Drop = { folderId, madeFolderIds: [] },
): void {
  if (newFileChoices.get().hours)
    toastLasting('Files in a folder are kept: the deletion time from New uploads is not applied.');
  enqueue(
    picked.map(({ file, path }) => {
      const place = { folderId, path: prefix + path };
      const batch = fitsBatch(file.size, { batch: picked.length > 1 });
      return { file, place, drop, batch, send: (transfer) => upload(file, { ...place, batch, ...transfer }) };
    }),
  );
}

/** The upload keeps the settings that it began with, whatever the options under the drop zone say now. */
export function resumeUpload(open: OpenUpload, file: File): void {
  const fileId = open.fileId ?? undefined;
  const place =
    open.folderId !== null && open.path !== null ? { folderId: open.folderId, path: open.path } : undefined;
  const isPublic = open.visibility === 'PUBLIC';
  const send: Send = (transfer) =>
    upload(file, { resumeUploadId: open.uploadId, fileId, ...place, ...transfer }, { isPublic });
  const drop = fileId === undefined ? { folderId: place?.folderId, madeFolderIds: [] } : undefined;
  enqueue([{ file, intoFileId: fileId, place, drop, send }]);
}

export function uploadSuggestion(
  fileId: string,
  file: File,
  options: Pick<SuggestOptions, 'message' | 'password' | 'madeOnVersion'>,
): void {
  const send: Send = async (transfer) => {
    await uploader.suggest(fileId, file, { ...options, ...transfer });
    return { fileId, note: 'Sent to the owner for review' };
  };
  enqueue([{ file, intoFileId: fileId, send }]);
}

function newFileJob(file: File, drop: DropWithChoices, isOneOfMany: boolean): Job {
  const batch = fitsBatch(file.size, { batch: isOneOfMany, password: drop.choices.password });
  const send: Send = (transfer) => upload(file, { ...uploadOptionsOf(drop.choices), batch, ...transfer });
  return { file, drop, batch, send };
}

/** Each file becomes one in no folder, and each directory a folder. */
export async function uploadAsNew(
  files: readonly File[],
  directories: readonly Directory[],
  drop: DropWithChoices,
): Promise<void> {
  enqueue(files.map((file) => newFileJob(file, drop, files.length > 1)));
  for (const { name, picked } of directories) {
    const { id } = await createNumberedFolder(api, { name });
    drop.madeFolderIds.push(id);
    uploadIntoFolder(id, '', picked, drop);
  }
}
