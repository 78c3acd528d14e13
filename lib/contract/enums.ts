export const VISIBILITIES = ['PUBLIC', 'PRIVATE'] as const;
export type Visibility = (typeof VISIBILITIES)[number];

export const ROLES = ['VIEWER', 'SUGGESTER', 'EDITOR'] as const;
export type Role = (typeof ROLES)[number];

export const FOLDER_ROLES = ['VIEWER', 'EDITOR'] as const;
export type FolderRole = (typeof FOLDER_ROLES)[number];

export const REWIND_ACTIONS = ['reverted', 'restored', 'moved', 'trashed', 'unrecoverable'] as const;
export type RewindAction = (typeof REWIND_ACTIONS)[number];

export const CHANGE_ACTIONS = [
  'added',
  'changed',
  'moved',
  'trashed',
  'restored',
  'expired',
  'deleted',
] as const;
export type ChangeAction = (typeof CHANGE_ACTIONS)[number];

/** `unknown` means that VirusTotal has never seen the hash, which is not the same as clean. */
export const SCAN_RESULTS = ['clean', 'unknown', 'unavailable', 'skipped'] as const;
export type ScanResult = (typeof SCAN_RESULTS)[number];

export const PICTURE_SIZES = ['thumbnail', 'preview'] as const;
export type PictureSize = (typeof PICTURE_SIZES)[number];

export const PROBLEM_KINDS = ['orphan', 'missing-bytes', 'wrong-count', 'wrong-head'] as const;
