import { ApiError } from '../../contract/errors.ts';
import type { FileSummary, Version } from '../../model/files.ts';
import type { Principal } from '../../model/principals.ts';
import type { UploadResult } from '../../model/uploads.ts';
import type { Access } from '../../rules/access.ts';
import type { Contender } from '../../rules/link.ts';
import { lastSegment } from '../../rules/text/paths.ts';
import { nameGivenBy } from '../../rules/versions.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { stillAbsent } from '../../store/write.ts';
import { type OpenedFile, openFile } from './head.ts';

/** All that it takes to describe a file to one caller. */
export interface FileDescription extends Pick<Access, 'role' | 'isFolderMember' | 'downloadLimit'> {
  readonly file: FileSummary;
  /** The hash and the scan are not known while an upload is being checked. */
  readonly latest:
    | Version
    | (Contender &
        Pick<Version, 'filename' | 'size' | 'mimeType'> &
        Partial<Pick<Version, 'sha256' | 'scan'>>);
  readonly downloads: number;
}

export function nameOf({ file, latest }: Pick<FileDescription, 'file' | 'latest'>): string {
  return file.place ? lastSegment(file.place.path) : (file.name ?? nameGivenBy(latest));
}

/** Returns once the head is there, or is certain not to be on its way. */
function awaitHead(fileId: string): Promise<void> {
  return transact(async (work) => {
    if (!(await get(keys.file(fileId)))) work.add(stillAbsent(keys.file(fileId)));
  });
}

/**
 * A file with what an upload made in the place of its latest version, even if another has come since.
 * The request may be an old one repeated, so the uploader must still have the right that it took.
 */
export async function viewOfResult(result: UploadResult, uploader: Principal): Promise<FileDescription> {
  const open = (): Promise<OpenedFile> => openFile(result.fileId, uploader, 'write');
  const opened = await open().catch((error: unknown) => {
    if (!(error instanceof ApiError) || error.code !== 'NOT_FOUND') throw error;
    // Another function may have made the file, in a transaction that is still being applied.
    return awaitHead(result.fileId).then(open);
  });
  return result.kind === 'version' ? { ...opened, latest: result } : opened;
}
