import type { VNode } from 'preact';
import type { FileInfo, UploadOptions, Visibility } from '../../client/index.ts';
import { hoursFromNow } from '../common/times.ts';
import { createStore } from '../state/store.ts';
import { Notice } from '../ui/States.tsx';

const DEFAULTS = {
  visibility: 'PRIVATE' as Visibility,
  hours: '',
  linkHours: '',
  password: '',
  maxDownloads: '',
  domain: '',
};

export type NewFileChoices = typeof DEFAULTS;

/** What the options under the drop zone hold, as typed. An empty one is not set. */
export const newFileChoices = createStore(DEFAULTS);

export const resetNewFileChoices = (): void => newFileChoices.set(DEFAULTS);

/** A link's life counts from this call, so make it when the upload starts. */
export function uploadOptionsOf(choices: NewFileChoices): UploadOptions {
  const { visibility, hours, linkHours, password, maxDownloads, domain } = choices;
  return {
    visibility,
    expires: hours ? Number(hours) : undefined,
    expiryOf: 'file',
    ...(visibility === 'PUBLIC' && {
      password: password || undefined,
      maxDownloads: maxDownloads ? Number(maxDownloads) : undefined,
      linkExpiresAt: linkHours ? hoursFromNow(linkHours) : undefined,
      domain: domain || undefined,
    }),
  };
}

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

export const formatList = (words: readonly string[]): string => new Intl.ListFormat('en-GB').format(words);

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

/** Whether a protection or a deletion time is filled in. */
export const hasLimits = (choices: NewFileChoices): boolean =>
  choices.hours !== '' || chosenProtections(choices).length > 0;

/** Names the choices under New uploads that an upload will go without. One that `isGuarded` gets the protections. */
export function NotApplied(props: { of: NewFileChoices; where: string; isGuarded?: boolean }): VNode | null {
  const { of, where, isGuarded } = props;
  const choices = [...(isGuarded ? [] : chosenProtections(of)), ...(of.hours ? ['the deletion time'] : [])];
  if (choices.length === 0) return null;
  return (
    <Notice>
      Not applied {where}: {formatList(choices)} from New uploads.
    </Notice>
  );
}
