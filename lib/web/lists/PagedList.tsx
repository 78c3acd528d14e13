import type { ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Page, PageOptions } from '../../client/index.ts';
import { type Key, type Loading, useLastValue, useQuery } from '../state/queries.ts';
import { Loaded } from '../ui/States.tsx';
import { Pager } from './Pager.tsx';

const PAGE_SIZE = 25;

type FetchPage<Item> = (options: PageOptions) => Promise<Page<Item>>;

interface Pages<Item> extends Loading<Page<Item> & { readonly cursor?: string }> {
  readonly number: number;
  readonly previous?: () => void;
  readonly next?: () => void;
}

/** The server may answer with an empty page that still has a next one. */
async function nextFilledPage<Item>(fetchPage: FetchPage<Item>, start?: string): Promise<Page<Item>> {
  let page = await fetchPage({ cursor: start, limit: PAGE_SIZE });
  while (page.items.length === 0 && page.nextCursor !== null) {
    page = await fetchPage({ cursor: page.nextCursor, limit: PAGE_SIZE });
  }
  return page;
}

/** Pages through a list. The history entry keeps the cursors that led to the page on screen, for Back. */
export function usePages<Item>(key: Key, fetchPage: FetchPage<Item>): Pages<Item> {
  const [cursors, showCursors] = useState((history.state as { cursors: string[] } | null)?.cursors ?? []);
  const turnTo = (next: string[]): void => {
    history.replaceState({ cursors: next }, '');
    showCursors(next);
  };
  const cursor = cursors.at(-1);
  const back = (): void => turnTo(cursors.slice(0, -1));

  const loading = useLastValue(
    useQuery([...key, 'page', cursor], async (signal) => {
      const page = await nextFilledPage(fetchPage, cursor);
      // Its last item was deleted or has expired.
      if (page.items.length === 0 && cursor !== undefined && !signal.aborted) back();
      return { ...page, cursor };
    }),
  );

  const shown = loading.value;
  const nextCursor = shown && shown.cursor === cursor ? shown.nextCursor : null;
  return {
    ...loading,
    number: cursors.length + 1,
    previous: cursor === undefined ? undefined : back,
    next: nextCursor === null ? undefined : () => turnTo([...cursors, nextCursor]),
  };
}

interface PagedListProps<Item> {
  pages: Pages<Item>;
  what: string;
  empty?: ComponentChildren;
  class?: string;
  children: (item: Item, index: number, items: Item[]) => VNode;
}

export function PagedList<Item>({ pages, what, empty, children, ...list }: PagedListProps<Item>): VNode {
  const element = useRef<HTMLUListElement>(null);

  const turn = (go?: () => void): (() => void) | undefined =>
    go &&
    (() => {
      go();
      element.current?.scrollIntoView();
    });

  return (
    <Loaded from={pages} what={what} rows={3}>
      {({ items }) => (
        <>
          {items.length === 0 ? (
            empty
          ) : (
            <ul ref={element} class={list.class} aria-label={what}>
              {items.map(children)}
            </ul>
          )}
          <Pager
            what={what}
            previous={turn(pages.previous)}
            next={turn(pages.next)}
          >{`Page ${pages.number}`}</Pager>
        </>
      )}
    </Loaded>
  );
}
