import type { UploadOptions, Visibility } from '../../client/index.ts';
import { hoursFromNow } from '../lifetimes.ts';
import { createStore } from '../state/store.ts';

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

export function resetNewFileChoices(): void {
  newFileChoices.set(DEFAULTS);
}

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
