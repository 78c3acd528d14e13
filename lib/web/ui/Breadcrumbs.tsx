import type { VNode } from 'preact';
import { Name } from './FileName.tsx';
import { Icon } from './Icon.tsx';

export interface Crumb {
  readonly name: string;
  readonly link: string;
}

export function Breadcrumbs({ label = 'Breadcrumbs', crumbs }: { label?: string; crumbs: Crumb[] }): VNode {
  return (
    <nav class="breadcrumbs" aria-label={label}>
      {crumbs.map(({ name, link }) => (
        <span key={link}>
          <a href={link}>
            <Name>{name}</Name>
          </a>
          <Icon name="forward" />
        </span>
      ))}
    </nav>
  );
}
