// A browser may refuse its storage, and nothing that is kept there is needed.

export function readStored<Value>(key: string, fallback: Value): Value {
  try {
    return (JSON.parse(localStorage.getItem(key) ?? 'null') as Value | null) ?? fallback;
  } catch {
    return fallback;
  }
}

export function writeStored(key: string, value: object): void {
  try {
    if (Object.keys(value).length > 0) localStorage.setItem(key, JSON.stringify(value));
    else localStorage.removeItem(key);
  } catch {
    // As above.
  }
}

// Which version of each file this browser last saved, since a suggestion is most likely made on that one.

const DOWNLOADS = 'strata.downloadedVersions';
const KEPT_FILES = 500;

const stored = (): Record<string, number | undefined> => readStored(DOWNLOADS, {});

export const downloadedVersionOf = (fileId: string): number | undefined => stored()[fileId];

export function noteDownload(fileId: string, versionNumber: number): void {
  const others = Object.entries(stored()).filter(([id]) => id !== fileId);
  const kept = [...others, [fileId, versionNumber] as const].slice(-KEPT_FILES);
  writeStored(DOWNLOADS, Object.fromEntries(kept));
}

export const forgetDownloads = (): void => writeStored(DOWNLOADS, {});
