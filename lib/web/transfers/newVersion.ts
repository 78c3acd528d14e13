import type { FileInfo, Uploaded } from '../../client/index.ts';
import { formatInstant } from '../common/times.ts';
import { toast, toastLasting } from '../state/toast.ts';

/** What a new version did to the ends of its link and its file, or nothing. */
export function describeEnds({ carriedLinkExpiresAt, endsAt }: Uploaded, before?: FileInfo): string {
  const oldEnd = before?.expiresAt;
  const sentences = [
    carriedLinkExpiresAt &&
      `The link’s end was carried over: it still ends on ${formatInstant(carriedLinkExpiresAt)}.`,
    oldEnd &&
      (endsAt === null || endsAt > oldEnd) &&
      `The file is no longer deleted on ${formatInstant(oldEnd)}, as this version outlasts the earlier ones.`,
  ].filter(Boolean);
  return sentences.length > 0 ? `${sentences.join(' ')} The file’s owner can change that under Sharing.` : '';
}

export function announceVersion(news: string, made: Uploaded, before: FileInfo): void {
  const ends = describeEnds(made, before);
  if (ends) toastLasting(`${news}. ${ends}`);
  else toast(news);
}
