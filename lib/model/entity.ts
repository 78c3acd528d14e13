import type { Account, Claim, DirectoryEntry, Session, Token, Usage } from './accounts.ts';
import type { Content, Reference, StoredObject } from './content.ts';
import type { Entry, FileHead, Listing, TrashedFile, Version } from './files.ts';
import type { DirectoryMark, Folder, FolderName, Membership, TrashedFolder } from './folders.ts';
import type { PastPage } from './format2.ts';
import type { Change, Copy, FormerPlace, History, Snapshot, Span, Totals } from './history.ts';
import type { Backfill, Pictures } from './pictures.ts';
import type { FileRequest, RequestRow } from './requests.ts';
import type {
  Awaiting,
  CountedDownload,
  DownloadCount,
  Share,
  Suggestion,
  WrongPasswords,
} from './sharing.ts';
import type { IdempotencyKey, Upload } from './uploads.ts';

/**
 * Everything that Strata stores. Times are epoch milliseconds, and a `null` expiry is never. Users' data
 * outlives releases: see "Changing the format" in docs/storage.md.
 */
export type Entity =
  | Account
  | Usage
  | DirectoryEntry
  | Token
  | Session
  | FileHead
  | Listing
  | Folder
  | Membership
  | FolderName
  | Entry
  | DirectoryMark
  | PastPage
  | History
  | Totals
  | Change
  | Span
  | Snapshot
  | Copy
  | FormerPlace
  | TrashedFile
  | TrashedFolder
  | DownloadCount
  | Share
  | Awaiting
  | FileRequest
  | RequestRow
  | WrongPasswords
  | CountedDownload
  | Version
  | Content
  | Reference
  | StoredObject
  | Pictures
  | Backfill
  | Suggestion
  | Claim
  | Upload
  | IdempotencyKey;
