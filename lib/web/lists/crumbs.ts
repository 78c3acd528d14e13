import type { Folder } from '../../client/index.ts';
import { directoriesAbove, lastSegment } from '../../rules/text/paths.ts';
import { LINKS } from '../state/route.ts';
import type { Crumb } from '../ui/Breadcrumbs.tsx';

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
