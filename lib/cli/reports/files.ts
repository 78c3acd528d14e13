import type { FileInfo, FileRow, Uploaded } from '../../client/node.ts';
import type { Folder } from '../../contract/folders/responses.ts';
import { requestIdOf } from '../../contract/requests/token.ts';
import { plural } from '../../wording/figures.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { formatTime } from '../terminal/format.ts';

// Every sentence about time says which of two things happens: the link ends, or something is deleted.

export const deletionOf = (subject: string, time: string | null): string =>
  time === null
    ? `${subject} is kept, with no date for its deletion.`
    : `${subject} is deleted on ${formatTime(time)}.`;

function audienceOf(file: FileInfo): string {
  const { name, maxDownloads, downloads } = file;
  const state = linkStateOf(file);
  if (state === 'ended') return `${name} is private: its link ended on ${formatTime(file.linkExpiresAt)}.`;
  if (state === 'off') return `${name} is private: only its owner and collaborators can open it.`;
  if (state === 'unpublished') return `${name} is public, but its link gives nothing.`;
  const terms = [
    ...(file.password ? ['with a password'] : []),
    ...(maxDownloads === null
      ? []
      : [`for ${plural(Math.max(maxDownloads - downloads, 0), 'more download')}`]),
  ];
  return `${[`${name} is public`, ...terms].join(', ')}.`;
}

function endsOf(file: FileInfo): string[] {
  const { expiresAt, linkEndsAt, linkExpiresAt } = file;
  const deletion = expiresAt === null ? [] : [deletionOf('The file', expiresAt)];
  const state = linkStateOf(file);
  if (state === 'off' && linkExpiresAt !== null) {
    return [`Once it is shared, the link ends on ${formatTime(linkExpiresAt)}.`, ...deletion];
  }
  if (state !== 'open') return deletion;
  if (linkEndsAt === null) return ['The link has no end.'];
  if (linkEndsAt === expiresAt)
    return [`The file is deleted on ${formatTime(expiresAt)}, and the link ends with it.`];
  const cause = linkEndsAt === linkExpiresAt ? '' : ', when its last published version is deleted';
  return [
    `The link ends on ${formatTime(linkEndsAt)}${cause}.`,
    ...(expiresAt ? deletion : ['The file is kept.']),
  ];
}

/** Who can open the file, and until when. */
export const summaryOf = (file: FileInfo): string => [audienceOf(file), ...endsOf(file)].join(' ');

/** What a new version means for the link. `file` is absent where it could not be read afterwards. */
export function effectOnLink({ fileId, carriedLinkExpiresAt }: Uploaded, file?: FileInfo): string[] {
  const summary = file?.visibility === 'PUBLIC' ? [summaryOf(file)] : [];
  if (!carriedLinkExpiresAt) return summary;
  const change = `${file?.role === 'OWNER' ? 'To change it' : 'The owner can change it'}: strata share ${fileId} --link-expires WHEN`;
  return [
    ...summary,
    `The link's end, ${formatTime(carriedLinkExpiresAt)}, was carried over to this version. ${change}`,
  ];
}

export function accessOf(file: FileInfo | FileRow | Folder): string {
  if (file.visibility === 'PRIVATE') return 'private';
  if ('published' in file && !file.published) return 'unpublished';
  if ('usedUp' in file && file.usedUp) return 'used up';
  return file.password ? 'password' : 'public';
}

export function linkEndOf(file: FileInfo | FileRow): string {
  const state = linkStateOf(file);
  if (state === 'open') return formatTime(file.linkEndsAt);
  return state === 'ended' ? 'ended' : '-';
}

/** A sender's name is their own claim, so it must not pass for a user's. */
export const authorOf = (username: string, from: string | undefined): string =>
  requestIdOf(username) === undefined ? username : `${from ?? 'someone'} (by request)`;
