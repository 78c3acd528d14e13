import { createStore } from './store.ts';

/** What a folder's history shows. With neither `prefix` nor `showsLog`, that is what differs now. */
export interface HistoryView {
  readonly at?: string;
  /** Given for an entry of the history, which holds the changes after this time and up to `at`. */
  readonly after?: string;
  /** The directory to show as it was. */
  readonly prefix?: string;
  readonly showsLog?: boolean;
}

export type Route =
  | { page: 'files'; search: string }
  | { page: 'file'; fileId: string }
  | { page: 'folder'; folderId: string; prefix: string; search: string }
  | { page: 'history'; folderId: string; view: HistoryView }
  | { page: 'folderTrash'; folderId: string }
  | { page: 'shared' | 'trash' | 'account' | 'users' | 'unknown' };

function withQuery(link: string, fields: Record<string, string | undefined>): string {
  const given = Object.entries(fields).filter((field): field is [string, string] => field[1] !== undefined);
  return given.length > 0 ? `${link}?${new URLSearchParams(given).toString()}` : link;
}

export const LINKS = {
  files: '#/',
  shared: '#/shared',
  trash: '#/trash',
  account: '#/account',
  users: '#/users',
  file: (fileId: string) => `#/files/${fileId}`,
  search: (text: string) => withQuery('#/', { q: text || undefined }),
  folder: (folderId: string, prefix = '', search = '') =>
    withQuery(`#/folders/${folderId}`, { in: prefix || undefined, q: search || undefined }),
  history: (folderId: string, { at, after, prefix, showsLog }: HistoryView = {}) =>
    withQuery(`#/folders/${folderId}/history`, { at, after, in: prefix, show: showsLog ? 'log' : undefined }),
  folderTrash: (folderId: string) => `#/folders/${folderId}/trash`,
};

function parseTime(text: string | null): string | undefined {
  const timeMs = Date.parse(text ?? '');
  return Number.isNaN(timeMs) ? undefined : new Date(timeMs).toISOString();
}

function parseFolder(folderId: string, view: string | undefined, query: URLSearchParams): Route {
  const prefix = query.get('in')?.replace(/(?<=[^/])$/, '/');
  if (view === undefined)
    return { page: 'folder', folderId, prefix: prefix ?? '', search: query.get('q') ?? '' };
  if (view === 'trash') return { page: 'folderTrash', folderId };
  const times = { at: parseTime(query.get('at')), after: parseTime(query.get('after')) };
  return { page: 'history', folderId, view: { ...times, prefix, showsLog: query.get('show') === 'log' } };
}

function parse(hash: string): Route {
  const [, path = '', queryText] = /^#?\/?(.*?)\/?(?:\?(.*))?$/.exec(hash) ?? [];
  const query = new URLSearchParams(queryText);
  if (path === '') return { page: 'files', search: query.get('q') ?? '' };
  if (path === 'shared' || path === 'trash' || path === 'account' || path === 'users') return { page: path };
  const [, folderId, view] = /^folders\/([\w-]+)(?:\/(history|trash))?$/.exec(path) ?? [];
  if (folderId) return parseFolder(folderId, view, query);
  const fileId = /^files\/([\w-]+)$/.exec(path)?.[1];
  return fileId ? { page: 'file', fileId } : { page: 'unknown' };
}

export const route = createStore(parse(location.hash));

export const followAddress = (): void => route.set(parse(location.hash));

/** Goes to `link`, and leaves no way back to the present address. */
export function replaceAddress(link: string): void {
  history.replaceState(null, '', link);
  followAddress();
}

export function tokenInLink(link: string): string | undefined {
  const encoded = /#token=(.*)$/.exec(link)?.[1];
  try {
    return encoded && decodeURIComponent(encoded);
  } catch {
    return encoded;
  }
}

/** Takes the token out of a sign-in link, so that neither the address bar nor the Back button shows it. */
export function takeTokenFromAddress(): string | undefined {
  const token = tokenInLink(location.hash);
  if (token !== undefined) replaceAddress(location.pathname);
  return token;
}
