import { readStored, writeStored } from '../common/browserStorage.ts';
import { createStore } from '../state/store.ts';

/** An upload in parts that this browser began. A sender may list nothing, so only the browser knows of it. */
export interface Unfinished {
  readonly uploadId: string;
  readonly name: string;
  readonly size: number;
}

const KEY = `unfinished:${location.pathname}`;

export const unfinished = createStore(readStored<readonly Unfinished[]>(KEY, []));

function save(list: readonly Unfinished[]): void {
  unfinished.set(list);
  writeStored(KEY, list);
}

export const remember = (upload: Unfinished): void => save([...unfinished.get(), upload]);
export const forget = (id: string | undefined): void =>
  save(unfinished.get().filter(({ uploadId }) => uploadId !== id));
export const forgetAll = (): void => save([]);

/** Not by the time of change, which a phone sets anew whenever a photo or film is picked. */
export const isStartOf = ({ name, size }: Unfinished, file: File): boolean =>
  name === file.name && size === file.size;
