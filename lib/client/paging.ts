import type { Call, Connection } from './transport/connection.ts';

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

export async function getPage<Item>(
  connection: Connection,
  path: string,
  { signal, ...query }: PageOptions,
): Promise<Page<Item>> {
  const answer = await connection.call<Item[]>('GET', path, { query: query satisfies Call['query'], signal });
  // Only the cursor is taken from the link, so the token never follows it to another host.
  const next = /<([^>]*)>\s*;\s*rel="next"/.exec(answer.header('link') ?? '')?.[1];
  const nextCursor = next ? new URL(next, connection.url).searchParams.get('cursor') : null;
  return { items: answer.body, nextCursor };
}

/** For the routes that answer `{success, data, pagination}`. */
export async function getWrappedPage<Item>(
  connection: Connection,
  path: string,
  { signal, ...query }: PageOptions = {},
): Promise<Page<Item>> {
  const { data, pagination } = await connection.body<{
    data: Item[];
    pagination: { nextCursor: string | null };
  }>('GET', path, { query, signal });
  return { items: data, nextCursor: pagination.nextCursor };
}

/** Walks a whole list: `for await (const file of paginate((cursor) => client.listFiles({ cursor })))`. */
export async function* paginate<Item>(
  fetchPage: (cursor: string | null) => Promise<Page<Item>>,
): AsyncGenerator<Item> {
  let cursor: string | null = null;
  do {
    const page: Page<Item> = await fetchPage(cursor);
    yield* page.items;
    cursor = page.nextCursor;
  } while (cursor !== null);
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
