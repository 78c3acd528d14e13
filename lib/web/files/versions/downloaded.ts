import { readRecord, writeRecord } from '../../state/browserStorage.ts';

// Which version of each file this browser last saved, since a suggestion is most likely made on that one.

const KEY = 'strata.downloadedVersions';
const KEPT_FILES = 500;

export const downloadedVersionOf = (fileId: string): number | undefined => readRecord<number>(KEY)[fileId];

export function noteDownload(fileId: string, versionNumber: number): void {
  const others = Object.entries(readRecord(KEY)).filter(([id]) => id !== fileId);
  writeRecord(KEY, Object.fromEntries([...others, [fileId, versionNumber] as const].slice(-KEPT_FILES)));
}

export const forgetDownloads = (): void => writeRecord(KEY, {});
