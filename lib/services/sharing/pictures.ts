import { notFound } from '../../contract/errors.ts';
import type { Version } from '../../model/files.ts';
import type { Visitor } from '../../model/principals.ts';
import { assertDownloadsLeft } from '../../rules/access.ts';
import { openVersion } from '../files/history.ts';
import { enter } from './password.ts';

/** The version whose pictures a visitor asks for, if they may have its bytes without being counted. */
export async function openPictured(
  fileId: string,
  versionId: string | undefined,
  visitor: Visitor,
): Promise<Version> {
  const opened = await enter(fileId, visitor, 'read');
  assertDownloadsLeft(opened);
  if (opened.downloadLimit !== null) throw notFound('thumbnail');
  if (versionId === undefined || versionId === opened.latest.versionId) return opened.latest;
  return (await openVersion({ fileId, versionId }, visitor, 'history')).version;
}
