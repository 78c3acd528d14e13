import { lastSegment } from '../../rules/text/paths.ts';

// A prefix names a directory by its whole path and a slash, as in `2031/trip/`. The top of a folder is ''.

export const prefixOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

export const directoryName = (prefix: string): string => lastSegment(prefix.slice(0, -1));

export const depthOf = (prefix: string): number => prefix.split('/').length - 1;

/** By segments, since a path may spell the prefix in another Unicode form. */
export const pathBelow = (prefix: string, path: string): string =>
  path.split('/').slice(depthOf(prefix)).join('/');

export const prefixAbove = (prefix: string): string => prefixOf(prefix.slice(0, -1));
