import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';

interface CardProps {
  title: string;
  action?: ComponentChildren;
  /** For text and forms. A list's rows reach the edges. */
  padded?: boolean;
  children: ComponentChildren;
}

export function Card({ title, action, padded, children }: CardProps): VNode {
  const titleId = useId();
  return (
    <section class="card" aria-labelledby={titleId}>
      <div class="card-head">
        <h2 id={titleId}>{title}</h2>
        {action}
      </div>
      {padded ? <div class="card-body">{children}</div> : children}
    </section>
  );
}

/** A list of names and values. One with no value is left out. */
export function Facts({ entries }: { entries: Record<string, ComponentChildren> }): VNode {
  return (
    <dl class="card-body fact-list">
      {Object.entries(entries).map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
