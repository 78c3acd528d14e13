import { useLayoutEffect, useState } from 'preact/hooks';
import type { Order } from './order.ts';

interface ListState {
  readonly order: Order;
  readonly pageIndex: number;
  /** Where the window stood when a row was opened. */
  readonly scrollY?: number;
}

const states = new Map<string, ListState>();

export const forgetListStates = (): void => states.clear();

/** The order, page and scrolling of the list of that name, which are still there when the reader comes back from a file. */
export function useListState(list: string, order: Order): [ListState, (changes: Partial<ListState>) => void] {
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
