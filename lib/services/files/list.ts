import type { PageQuery } from '../../contract/paging.ts';
import type { Listing, Version } from '../../model/files.ts';
import type { Page } from '../../rules/paging.ts';
import { pictureCounter } from '../../rules/pictures.ts';
import { nameMatches } from '../../rules/text/names.ts';
import { isLive, liveContender } from '../../rules/timeline.ts';
import { AGE_POSITION, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { findLatest } from './contenders.ts';
import { findUsedUp } from './usedUp.ts';
import { nameOf } from './view.ts';

export const NEWEST_FIRST = { position: AGE_POSITION, descending: true };

export interface ListedFile {
  readonly file: Listing;
  readonly latest: Version;
  readonly usedUp: boolean;
}

export async function listFiles(
  owner: string,
  { q, urls, ...paging }: PageQuery & { readonly q?: string; readonly urls?: boolean },
): Promise<Page<ListedFile>> {
  const nowMs = Date.now();
  const matches = (row: Omit<ListedFile, 'usedUp'>): boolean =>
    q === undefined || nameMatches(nameOf(row), q);
  const mayMatch = (file: Listing): boolean => {
    const latest = liveContender(file.timeline, nowMs);
    return isLive(file, nowMs) && (!latest || matches({ file, latest }));
  };
  const isLastPicture = pictureCounter();
  const { rows, nextCursor } = await readPage(ranges.listings(owner), {
    ...paging,
    ...NEWEST_FIRST,
    keep: mayMatch,
    isLast: ({ timeline }) => {
      const latest = liveContender(timeline, nowMs);
      return urls === true && latest !== undefined && isLastPicture(latest);
    },
  });
  const usedUp = await findUsedUp(rows);
  const listed = await Promise.all(
    rows.map(async (file) => {
      const latest = await findLatest(file, nowMs);
      return latest ? [{ file, latest, usedUp: usedUp.has(file.fileId) }] : [];
    }),
  );
  return { rows: listed.flat().filter(matches), nextCursor };
}
