import type { FunctionName } from '../contract/routes.ts';

/** Each thing that a function can be allowed: one IAM action on one kind of resource. */
export const PERMISSIONS = {
  get: ['dynamodb:GetItem', 'table'],
  batchGet: ['dynamodb:BatchGetItem', 'table'],
  query: ['dynamodb:Query', 'table'],
  queryDue: ['dynamodb:Query', 'dueIndex'],
  scan: ['dynamodb:Scan', 'table'],
  // IAM judges a transaction by the actions inside it.
  put: ['dynamodb:PutItem', 'table'],
  update: ['dynamodb:UpdateItem', 'table'],
  delete: ['dynamodb:DeleteItem', 'table'],
  check: ['dynamodb:ConditionCheckItem', 'table'],

  // A presigned URL can do only what the function that signed it can.
  getObject: ['s3:GetObject', 'objects'],
  // This also covers starting a multipart upload, sending its parts and completing it.
  putObject: ['s3:PutObject', 'objects'],
  deleteObject: ['s3:DeleteObject', 'objects'],
  listParts: ['s3:ListMultipartUploadParts', 'objects'],
  abortParts: ['s3:AbortMultipartUpload', 'objects'],
  // Without this, S3 answers 403 for a missing key instead of 404.
  listBucket: ['s3:ListBucket', 'bucket'],

  virusTotalKey: ['ssm:GetParameter', 'virusTotalKey'],
} as const;

export type Permission = keyof typeof PERMISSIONS;

const READ = ['get', 'query'] as const;
const WRITE = ['put', 'delete'] as const;
/** Counters are the only items that are updated in place. */
const WRITE_AND_COUNT = [...WRITE, 'update'] as const;
/** A file's head is written with its rows, its guards and its folder's totals, and one from format 2 is upgraded. */
const SAVE_FILE = [...READ, ...WRITE_AND_COUNT, 'batchGet', 'check'] as const;
const READ_BYTES = ['getObject', 'listBucket'] as const;
/** A download counts itself, and notes a wrong password. */
const DOWNLOAD = [...READ, ...READ_BYTES, 'put', 'update'] as const;
const ADMIT = [...SAVE_FILE, 'deleteObject', 'virusTotalKey'] as const;
/** Taking a right away ends the uploads that needed it. */
const REVOKE = [...READ, ...WRITE_AND_COUNT, 'batchGet'] as const;
const CANCEL = ['get', ...WRITE_AND_COUNT, 'deleteObject', 'abortParts'] as const;
const PRUNE = [...ADMIT, ...READ_BYTES, 'queryDue', 'abortParts'] as const;

/** Exactly what each function's code can call. The tests fail on one too few or one too many. */
export const GRANTS: Record<FunctionName, readonly Permission[]> = {
  health: [],
  openApi: [],
  webPage: [],
  webAsset: [],
  fallback: [],

  upload: [...ADMIT, 'putObject'],
  uploadBatch: [...ADMIT, 'putObject'],
  listUploads: [...READ, 'batchGet'],
  getUpload: ['get'],
  completeUpload: [...ADMIT, ...READ_BYTES],
  cancelUpload: CANCEL,
  listFiles: [...READ, 'batchGet', 'getObject'],
  getFile: DOWNLOAD,
  deleteFile: SAVE_FILE,
  listVersions: READ,
  getVersion: [...READ, ...READ_BYTES],
  deleteVersion: SAVE_FILE,
  revert: SAVE_FILE,
  setVersionExpiry: SAVE_FILE,
  updateVersion: SAVE_FILE,

  shareFile: [...ADMIT, 'putObject'],
  paste: [...ADMIT, 'putObject'],
  getMetadata: [...READ, 'batchGet', 'put'],
  thumbnail: [...READ, ...READ_BYTES, 'put'],
  updateFile: SAVE_FILE,
  download: DOWNLOAD,
  setFileExpiry: SAVE_FILE,
  clearFileExpiry: SAVE_FILE,
  shareLink: [...DOWNLOAD, 'batchGet'],
  listShared: [...READ, 'batchGet'],
  listCollaborators: READ,
  setCollaborator: SAVE_FILE,
  removeCollaborator: SAVE_FILE,
  listAwaiting: [...READ, 'batchGet'],
  listSuggestions: [...READ, 'put'],
  suggest: [...ADMIT, 'putObject'],
  getSuggestion: [...READ, ...READ_BYTES],
  acceptSuggestion: SAVE_FILE,
  deleteSuggestion: SAVE_FILE,

  startChunks: [...SAVE_FILE, 'putObject', 'abortParts'],
  getChunks: ['get', 'putObject', 'listParts'],
  signChunk: ['get', 'putObject'],
  completeChunks: [...ADMIT, ...READ_BYTES, 'putObject', 'listParts', 'abortParts'],
  cancelChunks: CANCEL,

  createFolder: ['get', ...WRITE],
  listFolders: SAVE_FILE,
  getFolder: SAVE_FILE,
  folderLink: [...READ, 'batchGet', 'put', 'getObject'],
  updateFolder: SAVE_FILE,
  deleteFolder: REVOKE,
  listEntries: [...SAVE_FILE, 'getObject'],
  rewind: SAVE_FILE,
  listFolderCollaborators: ['get'],
  setFolderCollaborator: REVOKE,
  removeFolderCollaborator: REVOKE,
  trashFile: SAVE_FILE,
  restoreFile: SAVE_FILE,
  trashFolder: ['get', 'batchGet', ...WRITE],
  restoreFolder: ['get', 'batchGet', ...WRITE],
  listTrash: [...READ, 'batchGet'],
  emptyTrash: SAVE_FILE,

  listChanges: SAVE_FILE,
  createSnapshot: ['get', 'batchGet', 'put', 'check'],
  listSnapshots: READ,
  updateSnapshot: ['get', 'batchGet', ...WRITE, 'check'],

  createRequest: ['get', 'put'],
  listRequests: [...READ, 'batchGet'],
  closeRequest: REVOKE,
  requestPage: READ,

  me: READ,
  startSession: ['get', 'put'],
  endSession: ['delete'],
  listTokens: READ,
  createToken: [...READ, ...WRITE],
  revokeToken: [...READ, ...WRITE],
  listUsers: [...READ, 'batchGet'],
  createUser: ['get', ...WRITE],
  updateUser: REVOKE,
  takeDownFile: SAVE_FILE,
  pruneNow: PRUNE,
  applyRetention: [...SAVE_FILE, 'scan'],
  check: [...SAVE_FILE, ...READ_BYTES, 'scan', 'deleteObject'],

  validate: [...ADMIT, ...READ_BYTES],
  release: [...SAVE_FILE, 'deleteObject', 'abortParts'],
  makePictures: ['get', ...WRITE, 'check', ...READ_BYTES, 'putObject', 'deleteObject'],
  prune: PRUNE,
  adminToken: ['get', ...WRITE],
};
