import type { FileInfo, UploadOptions } from '../../client/index.ts';
import { type NewFileChoices, uploadOptionsOf } from './newFileChoices.ts';

/** `downloads` more are allowed at most, and no more than the file's own limit leaves. */
export const limitAfter = (file: FileInfo, downloads: number): number =>
  Math.min(file.maxDownloads ?? Infinity, file.downloads + downloads);

/** What the choices add to a file that is there already. They never open its link, or lengthen it. */
export function protectionsFor(file: FileInfo, choices: NewFileChoices): UploadOptions {
  const { password, maxDownloads, linkExpiresAt } = uploadOptionsOf(choices);
  const currentEnd = file.linkEndsAt ?? file.linkExpiresAt;
  return {
    password,
    ...(maxDownloads && { maxDownloads: limitAfter(file, maxDownloads) }),
    ...(linkExpiresAt && (currentEnd === null || linkExpiresAt < currentEnd) && { linkExpiresAt }),
  };
}

/** The names of those that guard a link and are filled in. */
export function chosenProtections(choices: NewFileChoices): string[] {
  const { password, maxDownloads, linkExpiresAt } = uploadOptionsOf(choices);
  const chosen = {
    'the password': password,
    'the download limit': maxDownloads,
    'the link’s end': linkExpiresAt,
  };
  return Object.entries(chosen).flatMap(([name, value]) => (value ? name : []));
}

export const chosenProtectionsAndDeletion = (choices: NewFileChoices): string[] => [
  ...chosenProtections(choices),
  ...(choices.hours ? ['the deletion time'] : []),
];
