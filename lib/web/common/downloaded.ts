import { readStored, writeStored } from './browserStorage.ts';

// Which version of each file this browser last saved, since a suggestion is most likely made on that one.

const KEY = 'strata.downloadedVersions';
const KEPT_FILES = 500;

const stored = (): Record<string, number | undefined> => readStored(KEY, {});

export const downloadedVersionOf = (fileId: string): number | undefined => stored()[fileId];

export function noteDownload(fileId: string, versionNumber: number): void {
  const others = Object.entries(stored()).filter(([id]) => id !== fileId);
  writeStored(KEY, Object.fromEntries([...others, [fileId, versionNumber] as const].slice(-KEPT_FILES)));
}

export const forgetDownloads = (): void => writeStored(KEY, {});
