import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';

interface Selection<Item> {
  readonly items: Item[];
  readonly has: (item: Item) => boolean;
  /** With `extend`, all from the last one toggled to this one follow it, across pages too. */
  readonly toggle: (item: Item, extend: boolean) => void;
  readonly setAll: (selected: boolean) => void;
}

export function useSelection<Item extends { key: string }>(all: readonly Item[]): Selection<Item> {
  const [keys, setKeys] = useState<ReadonlySet<string>>(new Set());
  const anchorKey = useRef<string>(undefined);
  const items = useMemo(() => all.filter(({ key }) => keys.has(key)), [all, keys]);
  const select = (chosen: readonly Item[]): void => setKeys(new Set(chosen.map(({ key }) => key)));

  // What has left the list must not come back selected.
  useLayoutEffect(() => {
    if (items.length < keys.size) select(items);
  }, [items]);

  function toggle(item: Item, extend: boolean): void {
    const index = all.indexOf(item);
    const anchor = extend ? all.findIndex(({ key }) => key === anchorKey.current) : -1;
    const from = anchor === -1 ? index : anchor;
    const first = Math.min(from, index);
    const last = Math.max(from, index);
    select(all.filter(({ key }, at) => (at >= first && at <= last ? !keys.has(item.key) : keys.has(key))));
    anchorKey.current = item.key;
  }

  return { items, has: ({ key }) => keys.has(key), toggle, setAll: (on) => select(on ? all : []) };
}
