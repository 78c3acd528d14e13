import type { EntriesQuery } from '../../../lib/contract/folders/requests.ts';
import { pathOf } from '../../../lib/contract/routes.ts';
import { slugOf } from '../../../lib/rules/text/slug.ts';

export const sharePath = (fileId: string, name: string): string =>
  pathOf('shareLink', { fileId, name: slugOf(name) });

/** It leads to a fresh URL in the bucket for as long as the link is open. */
export const cardPictureUrl = (origin: string, fileId: string, name: string): string =>
  `${origin}${sharePath(fileId, name)}?picture=true`;

export function folderPath(
  { folderId, name }: { readonly folderId: string; readonly name: string },
  query: EntriesQuery = {},
): string {
  const given = Object.entries(query).flatMap(([key, value]) => (value ? [[key, String(value)]] : []));
  const search = new URLSearchParams(given).toString();
  return `${pathOf('folderLink', { folderId, name: slugOf(name) })}${search && `?${search}`}`;
}
