import type { VNode } from 'preact';
import type { Folder } from '../../client/index.ts';
import { directoriesAbove, lastSegment } from '../../rules/text/paths.ts';
import { LINKS } from '../state/route.ts';
import { Icon } from '../ui/Icon.tsx';
import { Name } from '../ui/labels.tsx';

interface Crumb {
  readonly name: string;
  readonly link: string;
}

export const topCrumb = (isShared: boolean): Crumb =>
  isShared ? { name: 'Shared with me', link: LINKS.shared } : { name: 'Files', link: LINKS.files };

/** The folder, and each directory on the way to `path`. */
export function crumbsWithin(folder: Folder, path: string, linkTo: (prefix: string) => string): Crumb[] {
  return [
    { name: folder.name, link: linkTo('') },
    ...directoriesAbove(path).map((above) => ({ name: lastSegment(above), link: linkTo(`${above}/`) })),
  ];
}

export const crumbsTo = (folder: Folder, path: string): Crumb[] => [
  topCrumb(folder.role !== 'OWNER'),
  ...crumbsWithin(folder, path, (prefix) => LINKS.folder(folder.id, prefix)),
];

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
