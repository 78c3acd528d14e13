import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { Select } from '../ui/Field.tsx';
import { type Order, ORDERS, type Sortable, sorted } from './order.ts';
import { Pager } from './Pager.tsx';
import { useKeptFocus } from './useKeptFocus.ts';
import { useListState } from './useListState.ts';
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

interface CheckboxProps {
  label: string;
  checked: boolean;
  partly?: boolean;
  onClick: (event: MouseEvent) => void;
}

function Checkbox({ label, checked, partly = false, onClick }: CheckboxProps): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" aria-label={label} checked={checked} indeterminate={partly} onClick={onClick} />
    </label>
  );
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
            partly={selectedCount > 0 && selectedCount < items.length}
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
            options={ORDERS}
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
