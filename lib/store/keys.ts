import type { Account, Claim, DirectoryEntry, Session, Token, Usage } from '../model/accounts.ts';
import type { Content, Reference, StoredObject } from '../model/content.ts';
import type { Entry, FileHead, FileSummary, Listing, TrashedFile, Version } from '../model/files.ts';
import type {
  DirectoryMark,
  Folder,
  FolderName,
  Membership,
  Place,
  TrashedFolder,
  Trashing,
} from '../model/folders.ts';
import type { PastPage } from '../model/format2.ts';
import type { Change, Copy, FormerPlace, History, Snapshot, Span, Totals } from '../model/history.ts';
import type { Backfill, Pictures } from '../model/pictures.ts';
import type { FileRequest, RequestRow } from '../model/requests.ts';
import type {
  Awaiting,
  CountedDownload,
  DownloadCount,
  Share,
  Suggestion,
  WrongPasswords,
} from '../model/sharing.ts';
import type { IdempotencyKey, Upload } from '../model/uploads.ts';
import { LAST_POSITION_MS, sha256Hex, timePosition } from '../rules/secrets/ids.ts';
import { comparablePath } from '../rules/text/paths.ts';
// Where everything lives in the table. docs/storage.md draws it.

export interface Key<T> {
  readonly pk: string;
  readonly sk: string;
  /** Never set: it carries the item's type from a key to its reader. */
  readonly holds?: T;
}

/** The items of one partition whose sort keys start with `sk`. */
export type Range<T> = Key<T>;

export const idOf = ({ pk, sk }: Key<unknown>): string => `${pk} ${sk}`;

const user = <T>(username: string, sk: string): Key<T> => ({ pk: `USER#${username.toLowerCase()}`, sk });
const file = <T>(fileId: string, sk: string): Key<T> => ({ pk: `FILE#${fileId}`, sk });
const folder = <T>(folderId: string, sk: string): Key<T> => ({ pk: `FOLDER#${folderId}`, sk });

const history = <T>(folderId: string, sk: string): Key<T> => ({ pk: `HISTORY#${folderId}`, sk });

// Numbers are padded, as strings sort by their bytes. Each pattern is what a cursor into such keys must match.
export const versionPosition = (versionNumber: number): string => String(versionNumber).padStart(10, '0');
export const VERSION_POSITION = /^\d{10}$/;

type Dated = Pick<FileSummary, 'fileId' | 'createdAtMs'>;
const byAge = (atMs: number, id: string): string => `${String(atMs).padStart(15, '0')}#${id}`;
export const AGE_POSITION = /^\d{15}#[0-9A-Za-z]{22}$/;

export const PATH_POSITION = /^[^\0]*$/;

/** Ends a path within a sort key. No path holds it, and it sorts before all that one can. */
export const PATH_END = '\t';

/** Sorts the newest first, so that the span which covers a time is the first one after this. */
export const spanPosition = (name: string, atMs: number): string =>
  name + PATH_END + timePosition(LAST_POSITION_MS - atMs);

/** Beside a path, a sort key has room for only the start of a file's id. */
const idStart = (fileId: string): string => fileId.slice(0, 8);

export const keys = {
  account: (username: string): Key<Account> => user(username, 'ACCOUNT'),
  usage: (username: string): Key<Usage> => user(username, 'ACCOUNT#USAGE'),
  listing: (of: Dated & { readonly owner: string }): Key<Listing> =>
    user(of.owner, `FILE#${byAge(of.createdAtMs, of.fileId)}`),
  share: (username: string, of: Dated): Key<Share> =>
    user(username, `SHARE#${byAge(of.createdAtMs, of.fileId)}`),
  awaiting: (owner: string, fileId: string): Key<Awaiting> => user(owner, `AWAITING#${fileId}`),
  claim: (username: string, claimId: string): Key<Claim> => user(username, `CLAIM#${claimId}`),
  content: (owner: string, sha256: string): Key<Content> => user(owner, `CONTENT#${sha256}`),
  reference: (of: Omit<Reference, 'kind' | 'expiresAtMs'>): Key<Reference> =>
    user(of.owner, `REFERENCE#${of.sha256}#${of.fileId}#${versionPosition(of.versionNumber)}`),
  idempotency: (username: string, keyHash: string): Key<IdempotencyKey> =>
    user(username, `IDEMPOTENCY#${keyHash}`),

  file: (fileId: string): Key<FileHead> => file(fileId, 'HEAD'),
  downloads: (fileId: string): Key<DownloadCount> => file(fileId, 'HEAD#DOWNLOADS'),
  version: (fileId: string, versionNumber: number): Key<Version> =>
    file(fileId, `VERSION#${versionPosition(versionNumber)}`),
  suggestion: (fileId: string, suggestionId: string): Key<Suggestion> =>
    file(fileId, `SUGGESTION#${suggestionId}`),
  wrongPasswords: (fileId: string, addressHash: string): Key<WrongPasswords> =>
    file(fileId, `WRONG#${addressHash}`),
  countedDownload: (fileId: string, downloadHash: string): Key<CountedDownload> =>
    file(fileId, `COUNTED#${downloadHash}`),

  folder: (folderId: string): Key<Folder> => folder(folderId, 'HEAD'),
  entry: ({ folderId, path }: Place): Key<Entry> => folder(folderId, `PATH#${comparablePath(path)}`),
  displacedEntry: ({ folderId, path }: Place, fileId: string): Key<Entry> =>
    keys.entry({ folderId, path: path + PATH_END + idStart(fileId) }),
  directoryMark: (of: Pick<DirectoryMark, 'folderId' | 'pathHash'>): Key<DirectoryMark> =>
    folder(of.folderId, `DIRECTORY#${of.pathHash}`),
  membership: (username: string, of: Pick<Folder, 'folderId' | 'createdAtMs'>): Key<Membership> =>
    user(username, `FOLDER#${byAge(of.createdAtMs, of.folderId)}`),
  folderName: (owner: string, name: string): Key<FolderName> =>
    user(owner, `FOLDERNAME#${sha256Hex(name.normalize('NFC'))}`),
  trashed: (owner: string, { trashedAtMs }: Trashing, id: string): Key<TrashedFile | TrashedFolder> =>
    user(owner, `TRASH#${byAge(trashedAtMs, id)}`),
  past: (fileId: string, page: number): Key<PastPage> => file(fileId, `PAST#${versionPosition(page)}`),

  history: (folderId: string): Key<History> => history(folderId, 'STATE'),
  totals: (folderId: string): Key<Totals> => history(folderId, 'TOTALS'),
  change: (folderId: string, changeId: string): Key<Change> => history(folderId, `CHANGE#${changeId}`),
  span: ({
    folderId,
    path,
    fileId,
    fromMs,
  }: Pick<Span, 'folderId' | 'path' | 'fileId' | 'fromMs'>): Key<Span> =>
    path === null
      ? history(folderId, `GAP#${spanPosition(fileId, fromMs)}`)
      : history(folderId, `SPAN#${spanPosition(comparablePath(path), fromMs)}${idStart(fileId)}`),
  snapshot: (folderId: string, snapshotId: string): Key<Snapshot> =>
    history(folderId, `SNAPSHOT#${snapshotId}`),
  copy: (folderId: string, originalId: string): Key<Copy> => history(folderId, `COPY#${originalId}`),
  formerPlace: ({ fileId, folderId, path }: FormerPlace): Key<FormerPlace> =>
    file(fileId, `PLACE#${sha256Hex(folderId + comparablePath(path))}`),

  request: (requestId: string): Key<FileRequest> => ({ pk: `REQUEST#${requestId}`, sk: 'REQUEST' }),
  requestRow: (of: Pick<RequestRow, 'owner' | 'requestId' | 'createdAtMs'>): Key<RequestRow> =>
    user(of.owner, `REQUEST#${byAge(of.createdAtMs, of.requestId)}`),

  directory: (username: string): Key<DirectoryEntry> => ({
    pk: 'USERS',
    sk: `NAME#${username.toLowerCase()}`,
  }),
  token: (hash: string): Key<Token> => ({ pk: `TOKEN#${hash}`, sk: 'TOKEN' }),
  session: (hash: string): Key<Session> => ({ pk: `SESSION#${hash}`, sk: 'SESSION' }),
  upload: (uploadId: string): Key<Upload> => ({ pk: `UPLOAD#${uploadId}`, sk: 'UPLOAD' }),
  object: (objectKey: string): Key<StoredObject> => ({ pk: `OBJECT#${objectKey}`, sk: 'OBJECT' }),
  /** A partition is in one shard of the stream, and Lambda runs one function a shard: so at most two make pictures. */
  pictures: (objectKey: string): Key<Pictures> => ({
    pk: `PICTURES#${parseInt(sha256Hex(objectKey).charAt(0), 16) % 2}`,
    sk: objectKey,
  }),
  backfill: (): Key<Backfill> => ({ pk: 'BACKFILL', sk: 'PICTURES' }),
};

export const ranges = {
  accountWithUsage: (username: string): Range<Account | Usage> => user(username, 'ACCOUNT'),
  listings: (owner: string): Range<Listing> => user(owner, 'FILE#'),
  shares: (username: string): Range<Share> => user(username, 'SHARE#'),
  awaiting: (owner: string): Range<Awaiting> => user(owner, 'AWAITING#'),
  requests: (owner: string): Range<RequestRow> => user(owner, 'REQUEST#'),
  claims: (username: string): Range<Claim> => user(username, 'CLAIM#'),
  contents: (owner: string): Range<Content> => user(owner, 'CONTENT#'),
  references: (owner: string, sha256: string): Range<Reference> => user(owner, `REFERENCE#${sha256}#`),

  fileWithDownloads: (fileId: string): Range<FileHead | DownloadCount> => file(fileId, 'HEAD'),
  versions: (fileId: string): Range<Version> => file(fileId, 'VERSION#'),
  suggestions: (fileId: string): Range<Suggestion> => file(fileId, 'SUGGESTION#'),

  entries: (folderId: string, prefix = ''): Range<Entry> => keys.entry({ folderId, path: prefix }),
  directoryMarks: (folderId: string): Range<DirectoryMark> => keys.directoryMark({ folderId, pathHash: '' }),
  memberships: (username: string): Range<Membership> => user(username, 'FOLDER#'),
  trash: (owner: string): Range<TrashedFile | TrashedFolder> => user(owner, 'TRASH#'),

  changes: (folderId: string): Range<Change> => keys.change(folderId, ''),
  spans: (folderId: string, prefix = ''): Range<Span> => history(folderId, `SPAN#${comparablePath(prefix)}`),
  gaps: (folderId: string): Range<Span> => history(folderId, 'GAP#'),
  snapshots: (folderId: string): Range<Snapshot> => keys.snapshot(folderId, ''),
  copies: (folderId: string): Range<Copy> => keys.copy(folderId, ''),
  formerPlaces: (fileId: string): Range<FormerPlace> => file(fileId, 'PLACE#'),

  directory: (): Range<DirectoryEntry> => ({ pk: 'USERS', sk: 'NAME#' }),
};
