import type { ComponentChildren, VNode } from 'preact';
import type { Loading } from '../state/queries.ts';
import { Button } from './Button.tsx';
import { Icon, type IconName } from './Icon.tsx';

/** Something to know before going on. `action` is the button that mends it. */
export function Notice(props: { action?: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <div class="notice" role="note">
      <Icon name="alert" />
      <p>{props.children}</p>
      {props.action}
    </div>
  );
}

export function Empty(props: { icon: IconName; title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="state">
      <Icon name={props.icon} />
      <strong>{props.title}</strong>
      {props.children}
    </div>
  );
}

interface PendingProps<Value> {
  from: Loading<Value>;
  /** Finishes the sentence "Could not load …". */
  what: string;
  rows?: number;
}

/** What stands in for a value: a placeholder, or the failure with a way to try again. */
export function Pending({ from, what, rows = 1 }: PendingProps<unknown>): VNode {
  if (!from.failure) {
    const bones = Array.from({ length: rows }, () => <div />);
    return (
      <div class="skeleton" role="progressbar" aria-label="Loading">
        {bones}
      </div>
    );
  }
  return (
    <div class="failed" role="alert">
      <Empty icon="alert" title={`Could not load ${what}`}>
        <p>{from.failure.message}</p>
        <Button onClick={from.retry}>Try again</Button>
      </Empty>
    </div>
  );
}

interface LoadedProps<Value> extends PendingProps<Value> {
  /** Takes the place of a list that has nothing in it. */
  empty?: VNode;
  children: (value: Value) => ComponentChildren;
}

export function Loaded<Value>({ empty, children, ...pending }: LoadedProps<Value>): VNode {
  const { value } = pending.from;
  if (value === undefined) return <Pending {...pending} />;
  return empty && Array.isArray(value) && value.length === 0 ? empty : <>{children(value)}</>;
}

interface LoadedListProps<Item> extends Omit<LoadedProps<Item[]>, 'children'> {
  class?: string;
  children: (item: Item) => VNode;
}

export function LoadedList<Item>({ class: style, children, ...loaded }: LoadedListProps<Item>): VNode {
  return <Loaded {...loaded}>{(items) => <ul class={style}>{items.map(children)}</ul>}</Loaded>;
}
