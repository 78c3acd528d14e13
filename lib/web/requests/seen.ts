import type { Entry, FileRequest } from '../../client/index.ts';
import { readStored, writeStored } from '../state/browserStorage.ts';
import { createStore } from '../state/store.ts';

const KEY = 'strata.seenArrivals';
/** More than anyone has requests, and small beside what a browser stores. */
const KEPT_REQUESTS = 500;

/** How far each request had got, by its id, when this browser last showed its files. */
export type Seen = Readonly<Record<string, Pick<FileRequest, 'files' | 'lastArrivalAt'> | undefined>>;

const stored = (): Seen => readStored(KEY, {});

export const seen = createStore(stored());

addEventListener('storage', () => seen.set(stored()));

export const unseenCount = ({ id, files }: FileRequest, known: Seen): number =>
  files - (known[id]?.files ?? 0);

export function markSeen(requests: readonly FileRequest[]): void {
  const news = requests
    .filter((request) => unseenCount(request, seen.get()) !== 0)
    .map(({ id, files, lastArrivalAt }) => [id, { files, lastArrivalAt }] as const);
  if (news.length === 0) return;
  seen.set(Object.fromEntries([...Object.entries(seen.get()), ...news].slice(-KEPT_REQUESTS)));
  writeStored(KEY, seen.get());
}

/** A closed request's files are no longer news. */
export function isUnseen(entry: Entry, requests: readonly FileRequest[], known: Seen): boolean {
  const request = requests.find(({ id }) => id === entry.requestId);
  return request !== undefined && entry.createdAt > (known[request.id]?.lastArrivalAt ?? '');
}
