import { hashKey, type Query, QueryClient, QueryObserver } from '@tanstack/query-core';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { listAllFolders } from '../../client/folders.ts';
import type { Folder, GuestFolder } from '../../client/index.ts';
import { LIMITS, MINUTE_MS } from '../../contract/limits.ts';
import { lookAgain } from '../common/times.ts';
import { api, offline } from './api.ts';
import { explain, type Failure } from './failure.ts';
import { session } from './session.ts';

const BATCH_MS = 1000;
/** A list that takes several requests is not read again on focus for this long for each further one. */
const FRESH_MS_PER_PAGE = MINUTE_MS;

/** The first part of a key, by which a change names what it has made old. */
export type Topic =
  | 'me'
  | 'tokens'
  | 'users'
  | 'file'
  | 'folder'
  | 'folders'
  | 'list'
  | 'trash'
  | 'uploads'
  | 'requests'
  | 'suggestions'
  | 'collaborators'
  | 'dialog'
  | 'content';

export type Key = readonly [Topic, ...unknown[]];

/** A failure is cached like a value, or a password form would be taken down by each new try to load. */
interface Result<Value> {
  readonly value?: Value;
  readonly failure?: Failure;
}

export type Loading<Value> = Result<Value> & { readonly retry: () => void };

/** What a dialog was opened with, and a version's bytes, stay as they were first read. */
const READ_ONCE: readonly Topic[] = ['dialog', 'content'];

type Reload = 'always' | 'after-changes' | 'never';

/** A request with a password may spend one of the tries at it, which a mere look at the tab must not. */
export const reloadWith = (password: string | undefined): Reload => (password ? 'after-changes' : 'always');

const cache = new QueryClient({
  defaultOptions: {
    queries: {
      // The client retries, and `navigator.onLine` may be false beside a local server.
      retry: false,
      networkMode: 'always',
      // What has left the screen is dropped, as its signed URLs run out.
      gcTime: 0,
      structuralSharing: false,
      notifyOnChangeProps: ['data'],
    },
  },
});

/** What `invalidateSparingly` has yet to reload. */
const due = new Set<Query>();

// Nothing of one account's may stay for whoever signs in next.
session.subscribe(() => {
  cache.clear();
  due.clear();
});

/** Loads what `key` names, which must hold all that `load` depends on. A value stays on screen while it is reloaded. */
export function useQuery<Value>(
  key: Key,
  load: (signal: AbortSignal) => Promise<Value>,
  reload: Reload = READ_ONCE.includes(key[0]) ? 'never' : 'always',
): Loading<Value> {
  async function queryFn({ signal }: { signal: AbortSignal }): Promise<Result<Value>> {
    try {
      return { value: await load(signal) };
    } catch (error) {
      signal.throwIfAborted();
      const failure = explain(error);
      // An outage takes nothing off the screen, such as a selection or the uploads. Its end reloads everything.
      const isOutage = failure.code === 'CONNECTION_LOST' && offline.get();
      return (isOutage ? cache.getQueryData<Result<Value>>(key) : undefined) ?? { failure };
    }
  }
  const staleTime = reload === 'never' ? 'static' : 0;
  const observer = useMemo(
    () => new QueryObserver(cache, { queryKey: key, queryFn, staleTime, meta: { reload } }),
    [hashKey(key)],
  );
  const [, redraw] = useState<unknown>();
  useLayoutEffect(() => observer.subscribe(redraw), [observer]);
  const retry = (): void => void cache.resetQueries({ queryKey: key, exact: true });
  return { ...observer.getCurrentResult().data, retry };
}

export const useFolders = (): Loading<Folder[]> =>
  useQuery(['folders'], (signal) => listAllFolders(api, signal));

export const useFolder = (folderId: string): Loading<Folder | GuestFolder> =>
  useQuery(['folder', folderId], () => api.getFolder(folderId));

/** Gives the last key's value until that of a new key is there. */
export function useLastValue<Value>(loading: Loading<Value>): Loading<Value> {
  const last = useRef<Value>(undefined);
  if (loading.value !== undefined || loading.failure) last.current = loading.value;
  return { ...loading, value: last.current };
}

/** The part of a loaded list that is `wanted`. */
export function filtered<Item>(from: Loading<Item[]>, wanted: (item: Item) => boolean): Loading<Item[]> {
  return { ...from, value: from.value?.filter(wanted) };
}

const isAbout =
  (topics: readonly Topic[]) =>
  ({ meta, queryKey }: Query): boolean =>
    meta?.reload !== 'never' && (topics.length === 0 || topics.includes(queryKey[0] as Topic));

/** After a change by the reader: reloads those topics, or all. A load under way may predate it, and starts over. */
export function invalidate(...topics: Topic[]): void {
  void cache.cancelQueries({ predicate: isAbout(topics) });
  void cache.invalidateQueries({ predicate: isAbout(topics) });
}

let nextBatch: ReturnType<typeof setTimeout> | undefined;

function reloadDue(): void {
  nextBatch = due.size > 0 ? setTimeout(reloadDue, BATCH_MS) : undefined;
  for (const query of due) {
    if (query.state.fetchStatus !== 'idle') continue;
    due.delete(query);
    void cache.invalidateQueries({ queryKey: query.queryKey, exact: true });
  }
}

function markDue(predicate: (query: Query) => boolean): void {
  for (const query of cache.getQueryCache().findAll({ predicate })) due.add(query);
  if (nextBatch === undefined) reloadDue();
}

/**
 * For changes that come in runs. It reloads once a second at most, and waits for a load under way, so that
 * a hundred uploads neither pile loads up nor keep them all from finishing.
 */
export const invalidateSparingly = (...topics: Topic[]): void => markDue(isAbout(topics));

/** The server frees the space of what is deleted some time after it has answered. */
export const awaitFreedSpace = (): void => void lookAgain(() => invalidateSparingly('me'));

/** For when the reader comes back, and anything may have changed. */
export function invalidateOnFocus(): void {
  markDue(({ meta, state }) => {
    const { value } = (state.data ?? {}) as Result<{ length?: number; items?: unknown[] } | null>;
    const furtherPages = Math.floor((value?.items?.length ?? value?.length ?? 0) / LIMITS.pageSize);
    const isFresh = furtherPages > 0 && Date.now() - state.dataUpdatedAt < furtherPages * FRESH_MS_PER_PAGE;
    return meta?.reload === 'always' && !isFresh;
  });
}
