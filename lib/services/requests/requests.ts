import { ApiError, notFound } from '../../contract/errors.ts';
import { REQUEST_DEFAULTS } from '../../contract/limits.ts';
import type { PageQuery } from '../../contract/paging.ts';
import type { NewFileRequest } from '../../contract/requests/requests.ts';
import type { Folder } from '../../model/folders.ts';
import type { User } from '../../model/principals.ts';
import type { FileRequest } from '../../model/requests.ts';
import { isFolderLive } from '../../rules/access.ts';
import { endOf, hasExpired, readWantedExpiry } from '../../rules/expiry.ts';
import type { Page } from '../../rules/paging.ts';
import { listedUntil, takesFiles } from '../../rules/requests.ts';
import { isId, newId } from '../../rules/secrets/ids.ts';
import { keys, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { get, getMany, query } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { create, erase, remove } from '../../store/write.ts';
import { openFolder } from '../files/head.ts';
import { NEWEST_FIRST } from '../files/list.ts';

export interface RequestView {
  readonly request: FileRequest;
  readonly folder: Folder;
  readonly isOpen: boolean;
}

export async function createRequest(principal: User, asked: NewFileRequest): Promise<RequestView> {
  const title = asked.title.trim();
  if (title === '' || /\p{Cc}/u.test(title))
    throw new ApiError('INVALID_FIELD', 'title must be one line that tells senders what you are asking for.');
  const { folder, nowMs } = await openFolder(asked.folderId.trim(), principal, 'manage');
  const expiry = readWantedExpiry(asked, nowMs) ?? { afterMs: REQUEST_DEFAULTS.lifetimeMs };
  const { maxFiles = REQUEST_DEFAULTS.maxFiles, maxBytes = REQUEST_DEFAULTS.maxBytes } = asked;
  const row = {
    requestId: newId(),
    owner: folder.owner,
    folderId: folder.folderId,
    createdAtMs: nowMs,
    expiresAtMs: endOf(expiry, nowMs),
  };
  const request: FileRequest = {
    kind: 'request',
    ...row,
    secret: newId(),
    title,
    message: asked.message ?? null,
    allowed: { files: maxFiles, bytes: maxBytes },
    arrived: { files: 0, bytes: 0 },
    underWay: { files: 0, bytes: 0 },
    lastArrivalAtMs: null,
    senders: [],
  };
  await transact((work) => work.add(create(request), create({ kind: 'requestRow', ...row })));
  return { request, folder, isOpen: true };
}

/** A request is gone from the moment that its folder is. */
function viewOf(request: FileRequest, folder: Folder | undefined, nowMs: number): RequestView | undefined {
  if (!folder || !isFolderLive(folder, nowMs) || hasExpired(listedUntil(request), nowMs)) return undefined;
  return { request, folder, isOpen: takesFiles(request, folder, nowMs) };
}

export async function listRequests(owner: string, paging: PageQuery): Promise<Page<RequestView>> {
  const { rows, nextCursor } = await readPage(ranges.requests(owner), { ...paging, ...NEWEST_FIRST });
  const [requests, folders] = await Promise.all([
    getMany(rows.map(({ requestId }) => keys.request(requestId))),
    getMany(rows.map(({ folderId }) => keys.folder(folderId))),
  ]);
  const views = requests.flatMap((request) => {
    const folder = folders.find(({ folderId }) => folderId === request.folderId);
    return viewOf(request, folder, Date.now()) ?? [];
  });
  return { rows: views, nextCursor };
}

/** Every arrival writes the request too, so none can come after this. */
export function closeRequest(requestId: string, owner: string): Promise<RequestView> {
  return transact(async (work) => {
    const request = isId(requestId) ? await get(keys.request(requestId)) : undefined;
    const view =
      request?.owner === owner && viewOf(request, await get(keys.folder(request.folderId)), Date.now());
    if (!view) throw notFound('upload request');
    work.add(remove(request), erase(keys.requestRow(request)));
    return { ...view, isOpen: false };
  });
}

/** For a folder that is deleted for good. */
export async function eraseRequestsOf({ owner, folderId }: Folder): Promise<void> {
  for await (const row of query(ranges.requests(owner))) {
    if (row.folderId !== folderId) continue;
    await transact((work) => work.add(erase(keys.request(row.requestId)), erase(keys.requestRow(row))));
  }
}
