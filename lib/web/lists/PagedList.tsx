import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Page, PageOptions } from '../../client/index.ts';
import { type Key, useLastValue, useQuery } from '../state/queries.ts';
import { Button } from '../ui/Button.tsx';
import { Loaded } from '../ui/States.tsx';

const PAGE_SIZE = 25;

type FetchPage<Item> = (options: PageOptions) => Promise<Page<Item>>;

/** The server may answer with an empty page that still has a next one. */
async function nextFilledPage<Item>(fetchPage: FetchPage<Item>, start?: string): Promise<Page<Item>> {
  let page = await fetchPage({ cursor: start, limit: PAGE_SIZE });
  while (page.items.length === 0 && page.nextCursor !== null) {
    page = await fetchPage({ cursor: page.nextCursor, limit: PAGE_SIZE });
  }
  return page;
}

interface PagerProps {
  what: string;
  previous?: () => void;
  next?: () => void;
  /** Says which page this is. */
  place: string;
}

export function Pager({ what, previous, next, place }: PagerProps): VNode | null {
  if (!previous && !next) return null;
  return (
    <nav class="card-foot" aria-label={`Pages of ${what}`}>
      <Button icon="back" label="Previous page" unavailable={!previous} onClick={previous} />
      <small aria-live="polite">{place}</small>
      <Button icon="forward" label="Next page" unavailable={!next} onClick={next} />
    </nav>
  );
}

type SavedCursors = Partial<Record<string, string[]>> | null;

interface PagedListProps<Item> {
  name: Key;
  load: FetchPage<Item>;
  what: string;
  empty?: VNode;
  class?: string;
  /** `place` is the item's in the whole list. */
  children: (item: Item, place: { isFirst: boolean; isOnly: boolean }) => VNode;
}

/** A list that is read a page at a time. The history entry keeps the cursors that led to this page, for Back. */
export function PagedList<Item>({ name, load, what, empty, children, ...list }: PagedListProps<Item>): VNode {
  const element = useRef<HTMLUListElement>(null);
  const [cursors, showCursors] = useState((history.state as SavedCursors)?.[what] ?? []);
  const cursor = cursors.at(-1);

  function goTo(next: string[]): void {
    history.replaceState({ ...(history.state as SavedCursors), [what]: next }, '');
    showCursors(next);
  }

  const turnTo = (next: string[]) => (): void => {
    goTo(next);
    element.current?.scrollIntoView();
  };

  const loading = useQuery([...name, 'page', cursor], async (signal) => {
    const page = await nextFilledPage(load, cursor);
    // Its last item was deleted or has expired.
    if (page.items.length === 0 && cursor !== undefined && !signal.aborted) goTo(cursors.slice(0, -1));
    return { ...page, shownCursor: cursor };
  });

  return (
    <Loaded from={useLastValue(loading)} what={what} rows={3}>
      {({ items, nextCursor, shownCursor }) => {
        const atTop = shownCursor === undefined;
        const isOnly = atTop && nextCursor === null && items.length === 1;
        const hasNext = shownCursor === cursor && nextCursor !== null;
        return (
          <>
            {items.length === 0 ? (
              empty
            ) : (
              <ul ref={element} class={list.class} aria-label={what}>
                {items.map((item, index) => children(item, { isFirst: atTop && index === 0, isOnly }))}
              </ul>
            )}
            <Pager
              what={what}
              previous={cursor === undefined ? undefined : turnTo(cursors.slice(0, -1))}
              next={hasNext ? turnTo([...cursors, nextCursor]) : undefined}
              place={`Page ${cursors.length + 1}`}
            />
          </>
        );
      }}
    </Loaded>
  );
}
