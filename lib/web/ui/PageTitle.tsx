import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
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
