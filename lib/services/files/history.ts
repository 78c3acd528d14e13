import { notFound } from '../../contract/errors.ts';
import type { FieldsOf } from '../../contract/types.ts';
import type { FileHead, Version } from '../../model/files.ts';
import type { Principal, User } from '../../model/principals.ts';
import type { Action } from '../../rules/access.ts';
import { hasExpired } from '../../rules/expiry.ts';
import type { Page } from '../../rules/paging.ts';
import { isId, versionNumberOf } from '../../rules/secrets/ids.ts';
import type { Stored } from '../../store/items.ts';
import { type Key, keys, ranges, VERSION_POSITION } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { get } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { type OpenedFile, openFile } from './head.ts';

export interface VersionIds {
  readonly fileId: string;
  readonly versionId: string;
}

/** None where an id is malformed. */
export function keysOfVersion({ fileId, versionId }: VersionIds): Key<Version>[] {
  const versionNumber = isId(fileId) ? versionNumberOf(versionId) : undefined;
  return versionNumber === undefined ? [] : [keys.version(fileId, versionNumber)];
}

export async function openVersion(
  ids: VersionIds,
  principal: Principal,
  action: Action,
  work?: UnitOfWork,
): Promise<OpenedFile & { readonly version: Stored<Version> }> {
  const { fileId, versionId } = ids;
  const [key] = keysOfVersion(ids);
  const [opened, version] = await Promise.all([
    openFile(fileId, principal, action, work),
    key && get(key, work),
  ]);
  if (version?.versionId !== versionId || hasExpired(version.expiresAtMs, opened.nowMs))
    throw notFound('version');
  return { ...opened, version };
}

export async function listVersions(
  fileId: string,
  principal: User,
  { order, trashed, ...paging }: FieldsOf<'listVersions', 'query'>,
): Promise<Page<Version> & { file: FileHead }> {
  const { file, nowMs } = await openFile(fileId, principal, trashed ? 'trashedHistory' : 'history');
  const page = await readPage(ranges.versions(fileId), {
    ...paging,
    position: VERSION_POSITION,
    descending: order === 'desc',
    keep: ({ expiresAtMs }) => !hasExpired(expiresAtMs, nowMs),
  });
  return { ...page, file };
}
