export const KB = 1024;
export const MB = 1024 * KB;
export const GB = 1024 * MB;

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Every fixed limit that a client can meet. All are inclusive. */
export const LIMITS = {
  /** Lambda carries 6 MB each way, and base64 takes a third of that. */
  inlineBytes: 4 * MB,
  filenameLength: 255,
  /** In UTF-8. A path is part of a sort key, which holds 1,024 bytes. */
  pathBytes: 1000,
  /** Each directory above a new file takes two of its transaction's 100 writes. */
  pathSegments: 32,
  passwordLength: 256,
  messageLength: 2000,
  tokenNameLength: 100,
  idempotencyKeyLength: 255,
  /** Room for the part list of a 10,000-part upload. */
  jsonBytes: 2 * MB,
  jsonDepth: 16,
  formParts: 32,
  /** Their objects are recorded in one transaction. */
  batchFiles: 100,
  formFieldBytes: 64 * KB,
  zipEntries: 1_000_000,
  /** A zip of up to this size is inflated to verify the sizes that it declares. */
  zipInflateBytes: 16 * MB,
  /** A larger picture gets no thumbnail. */
  pictureBytes: 100 * MB,
  pageSize: 1000,
  /** With `?urls=true`. On AWS each of a picture's signed URLs holds a long session token, and an answer only 6 MB. */
  signedPicturesPerPage: 250,
  /** Each shared file is two items, and BatchGetItem takes 100. */
  sharedPageSize: 50,
  /** S3's own two. */
  minPartBytes: 5 * MB,
  parts: 10_000,
  signedPartsPerRequest: 1000,
  openUploadsPerUser: 200,
  waitingSuggestionsPerUser: 20,
  waitingSuggestionsPerFile: 100,
  collaboratorsPerFile: 100,
  /** A folder's last transaction takes all their rows. */
  collaboratorsPerFolder: 50,
  /** Disabling a user rewrites all their tokens in one transaction, which holds 100 items. */
  tokensPerUser: 50,
  wrongPasswords: 10,
  requestTitleLength: 200,
  senderNameLength: 100,
  filesPerRequest: 10_000,
  /** They are not among the owner's, so strangers cannot keep the owner from uploading. */
  openUploadsPerRequest: 100,
  /** Of a snapshot's name, and of its machine's. */
  snapshotNameLength: 100,
  namedSnapshotsPerFolder: 100,
} as const;

/** The most of each that a folder's `keep` takes. One item lists all the ends that it keeps. */
export const KEEP_LIMITS = { days: 36_500, daily: 3660, weekly: 1050, monthly: 1200 } as const;

export const REQUEST_DEFAULTS = { lifetimeMs: 7 * DAY_MS, maxFiles: 100, maxBytes: GB } as const;

/** ASCII only, because usernames stand in paths, which API Gateway decodes lossily. */
export const USERNAME_PATTERN = /^[A-Za-z0-9_][A-Za-z0-9._@-]{0,63}$/;

export const LIFETIMES_MS = {
  uploadUrl: 15 * MINUTE_MS,
  downloadUrl: 5 * MINUTE_MS,
  previewUrl: 15 * MINUTE_MS,
  /** Far past the URL's life, since S3 judges that only when a transfer starts. */
  presignedUpload: 3 * HOUR_MS,
  chunkedUpload: 7 * DAY_MS,
  idempotencyKey: DAY_MS,
  /** Outlasts every URL that a repeated Idempotency-Key can get for the upload. */
  finishedUpload: 2 * DAY_MS,
  /** How long a snapshot can stay open. So also how long a rewind can be taken up again, and be undone as a whole. */
  openSnapshot: DAY_MS,
  suggestion: 30 * DAY_MS,
  session: 30 * DAY_MS,
  /** How long an upload request stays in its owner's list once it has expired. */
  expiredRequest: 30 * DAY_MS,
  wrongPassword: 15 * MINUTE_MS,
  /** How long a counted download of a limited link can be continued for free. */
  countedDownload: HOUR_MS,
  /** How long checked bytes wait for a malware verdict that the server insists on. */
  scanWait: 7 * DAY_MS,
} as const;
