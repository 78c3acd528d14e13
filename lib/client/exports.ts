// What both entry points export. Options allow `undefined`, for callers with `exactOptionalPropertyTypes`.
export { StrataError, type StrataErrorCode } from './error.ts';
export { paginate, type Page, type PageOptions } from './paging.ts';
export type { StrataClient } from './client.ts';
export type { ClientOptions } from './transport/connection.ts';
export type { Download, DownloadTarget } from './download.ts';
export type { AcceptOptions } from './sharing.ts';
export type { EntriesOptions, EntriesPage, RewindOptions, Rewound } from './folders.ts';
export type { ChangesPage, SnapshotsPage } from './history.ts';
export type { Keep, NewSnapshotRequest, SnapshotChanges } from '../contract/history/requests.ts';
export type { Change, KeepPreview, Snapshot } from '../contract/history/responses.ts';
export type { TrashOptions } from './trash.ts';
export type { Content, DiskFile, Uploadable } from './transport/platform.ts';
export type { Progress, TransferOptions } from './progress.ts';
export type { VersionLife } from './files.ts';
export type { ShareSettings, SuggestOptions, UploadOptions } from './uploads/options.ts';
export type { FolderRole, Role, ScanResult, Visibility } from '../contract/enums.ts';
export type { FileChanges } from '../contract/files/requests.ts';
export type { FolderChanges, NewFolderRequest } from '../contract/folders/requests.ts';
export type {
  Entry,
  Folder,
  FolderCollaborator,
  GuestFolder,
  Trashed,
} from '../contract/folders/responses.ts';
export type { NewUserRequest, UserChanges } from '../contract/admin/requests.ts';
export type { Accepted, Collaborator, Suggestion } from '../contract/sharing/responses.ts';
export type {
  ChangedUser,
  CheckReport,
  NewUser,
  Problem,
  PruneReport,
  RetentionReport,
} from '../contract/admin/responses.ts';
export type {
  DownloadLink,
  FileInfo,
  FileRow,
  Uploaded,
  Version,
  VersionExpiry,
} from '../contract/files/responses.ts';
export type { Me, NewToken, Session, TokenInfo, User } from '../contract/accounts/responses.ts';
export type { OpenUpload } from '../contract/uploads/responses.ts';
export type { Gathered, GatherOptions } from './gather.ts';
export type { NewFileRequest } from '../contract/requests/requests.ts';
export type { FileRequest, RequestTerms } from '../contract/requests/responses.ts';
