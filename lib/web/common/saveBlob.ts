import { MINUTE_MS } from '../../contract/limits.ts';

export function saveBlob(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // The download reads the URL only after this task has ended.
  setTimeout(() => URL.revokeObjectURL(href), MINUTE_MS);
}
