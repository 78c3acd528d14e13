import type { ComponentChildren, InputHTMLAttributes, RefObject, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Select } from '../ui/Form.tsx';
import { type Order, ORDER_OPTIONS, type Sortable, sorted } from './order.ts';
import { Pager } from './PagedList.tsx';
import { useSelection } from './useSelection.ts';

const PAGE_SIZE = 50;

interface SortedListProps<Item> {
  /** Tells this list from every other, so that each keeps its own order and page. */
  name: string;
  what: string;
  items: readonly Item[];
  firstOrder: Order;
  counts: string;
  /** The buttons for what is selected. Without them nothing can be. */
  actions?: (selected: Item[]) => ComponentChildren;
  children: (item: Item, checkbox: VNode | undefined) => VNode;
}

type CheckboxProps = Pick<InputHTMLAttributes, 'checked' | 'indeterminate' | 'onClick'> & { label: string };

function Checkbox({ label, ...input }: CheckboxProps): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" aria-label={label} {...input} />
    </label>
  );
}

/** When the focused row or button leaves a list, its neighbour takes the focus. Gives the list's `onFocusIn`. */
function useKeptFocus(list: RefObject<HTMLElement | null>): (event: FocusEvent) => void {
  const last = useRef<{ element: Element; rowIndex: number }>(undefined);
  const rows = (): Element[] => [...(list.current?.querySelectorAll('li') ?? [])];

  useLayoutEffect(() => {
    if (!last.current || last.current.element.isConnected) return;
    const heir = rows()[Math.min(last.current.rowIndex, rows().length - 1)] ?? list.current;
    last.current = undefined;
    if (document.activeElement === document.body)
      heir?.querySelector<HTMLElement>('input, a, button')?.focus({ preventScroll: true });
  });

  return ({ target }) => {
    const element = target as Element;
    last.current = { element, rowIndex: rows().findIndex((row) => row.contains(element)) };
  };
}

interface ListState {
  readonly order: Order;
  readonly pageIndex: number;
  /** Where the window stood when a row was opened. */
  readonly scrollY?: number;
}

const states = new Map<string, ListState>();

export const forgetListStates = (): void => states.clear();

/** The order, page and scrolling of the list of that name, which are still there when the reader comes back from a file. */
function useListState(list: string, order: Order): [ListState, (changes: Partial<ListState>) => void] {
  const [, redraw] = useState<ListState>();
  const state = states.get(list) ?? { order, pageIndex: 0 };

  function change(changes: Partial<ListState>): void {
    states.set(list, { ...state, ...changes });
    redraw(states.get(list));
  }

  useLayoutEffect(() => {
    if (state.scrollY === undefined) return;
    scrollTo(0, state.scrollY);
    change({ scrollY: undefined });
  }, [list]);

  return [state, change];
}

/** A list that is held whole, so that its order, its counts and "select all" reach past the page on screen. */
export function SortedList<Item extends Sortable>(props: SortedListProps<Item>): VNode {
  const { what, actions } = props;
  const element = useRef<HTMLDivElement>(null);
  const noteFocus = useKeptFocus(element);
  const [state, changeState] = useListState(props.name, props.firstOrder);
  const items = useMemo(() => sorted(props.items, state.order), [props.items, state.order]);
  const selection = useSelection(items);
  const selectedCount = selection.items.length;

  const pageCount = Math.ceil(items.length / PAGE_SIZE);
  const pageIndex = Math.min(state.pageIndex, pageCount - 1);
  const turnTo = (index: number) => (): void => {
    changeState({ pageIndex: index });
    element.current?.scrollIntoView();
  };

  function noteLeaving({ target }: MouseEvent): void {
    if ((target as Element).closest('a')) changeState({ scrollY });
  }

  const checkboxOf = (item: Item): VNode => (
    <Checkbox
      label={`Select ${item.name}`}
      checked={selection.has(item)}
      onClick={(event) => selection.toggle(item, event.shiftKey)}
    />
  );

  return (
    <div ref={element} class="sorted-list" onFocusIn={noteFocus}>
      <div class="list-bar">
        {actions && (
          <Checkbox
            label="Select all"
            checked={selectedCount === items.length}
            indeterminate={selectedCount > 0 && selectedCount < items.length}
            onClick={() => selection.setAll(selectedCount < items.length)}
          />
        )}
        <small aria-live="polite">
          {selectedCount > 0 ? (
            <>
              {selectedCount} of {items.length} <span class="wide-only">selected</span>
            </>
          ) : (
            props.counts
          )}
        </small>
        {selectedCount > 0 ? (
          actions?.(selection.items)
        ) : (
          <Select
            label="Sort"
            labelHidden
            value={state.order}
            options={ORDER_OPTIONS}
            onChange={(order) => changeState({ order, pageIndex: 0 })}
          />
        )}
      </div>
      <ul aria-label={what} onClick={noteLeaving}>
        {items
          .slice(pageIndex * PAGE_SIZE, (pageIndex + 1) * PAGE_SIZE)
          .map((item) => props.children(item, actions && checkboxOf(item)))}
      </ul>
      <Pager
        what={what}
        previous={pageIndex > 0 ? turnTo(pageIndex - 1) : undefined}
        next={pageIndex < pageCount - 1 ? turnTo(pageIndex + 1) : undefined}
        place={`Page ${pageIndex + 1} of ${pageCount}`}
      />
    </div>
  );
}
