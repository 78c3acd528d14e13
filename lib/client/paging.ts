import type { RouteName } from '../contract/addresses.ts';
import type { FieldsOf } from '../contract/types.ts';
import type { HttpResponse } from './transport/platform.ts';

export interface PageOptions {
  readonly cursor?: string | null | undefined;
  readonly limit?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** A page may be empty and still have a next one. */
export interface Page<Item> {
  readonly items: Item[];
  readonly nextCursor: string | null;
}

/** A list's own query, beside paging. */
export type ListOptions<Name extends RouteName> = Readonly<Omit<FieldsOf<Name, 'query'>, 'cursor'>> &
  PageOptions;

export const paged = <Options extends PageOptions>({ signal, ...query }: Options) =>
  ({ query, signal }) as const;

/** A list is a bare array with a `Link` header, or wrapped beside its `pagination`. */
export function pageOf<Item>(
  answer: Pick<HttpResponse, 'header'> & {
    body: Item[] | { data: Item[]; pagination: Pick<Page<Item>, 'nextCursor'> };
  },
): Page<Item> {
  const { body } = answer;
  if (!Array.isArray(body)) return { items: body.data, nextCursor: body.pagination.nextCursor };
  // Only the cursor is taken from the link, so the token never follows it to another host.
  const query = /<[^>?]*\?([^>]*)>\s*;\s*rel="next"/.exec(answer.header('link') ?? '')?.[1];
  return { items: body, nextCursor: new URLSearchParams(query).get('cursor') };
}

export async function* pages<Each extends Pick<Page<unknown>, 'nextCursor'>>(
  fetchPage: (cursor: string | null) => Promise<Each>,
): AsyncGenerator<Each> {
  let cursor: string | null = null;
  do {
    const page: Each = await fetchPage(cursor);
    yield page;
    cursor = page.nextCursor;
  } while (cursor !== null);
}

/** Walks a whole list: `for await (const file of paginate((cursor) => client.listFiles({ cursor })))`. */
export async function* paginate<Item>(
  fetchPage: (cursor: string | null) => Promise<Page<Item>>,
): AsyncGenerator<Item> {
  for await (const page of pages(fetchPage)) yield* page.items;
}

/** Reads page after page, until the list ends or has given `limit` items. */
export async function listAll<Item>(
  fetchPage: (cursor: string | null) => Promise<Page<Item>>,
  limit = Infinity,
): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of paginate(fetchPage)) if (items.push(item) >= limit) break;
  return items;
}
