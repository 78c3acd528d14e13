import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef } from 'preact/hooks';
import { LINKS } from '../state/route.ts';
import { Icon } from './Icon.tsx';

let isFirstPage = true;

/** Names the tab, and moves the focus as a real page load would, so that screen readers notice the change. */
export function PageTitle({ children }: { children: string }): VNode {
  const heading = useRef<HTMLHeadingElement>(null);

  useEffect(() => {
    document.title = `${children} · Strata`;
  }, [children]);

  useLayoutEffect(() => {
    if (!isFirstPage) heading.current?.focus();
    isFirstPage = false;
  }, []);

  return (
    <h1 ref={heading} tabIndex={-1}>
      <bdi>{children}</bdi>
    </h1>
  );
}

export function NotFound({ title, children }: { title: string; children: string }): VNode {
  return (
    <div class="card state">
      <Icon name="search" />
      <PageTitle>{title}</PageTitle>
      <p>{children}</p>
      <a class="button" href={LINKS.files}>
        Go to your files
      </a>
    </div>
  );
}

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
