import { MINUTE_MS } from '../contract/limits.ts';
import type { Holder, StoredObject } from '../model/content.ts';

// An object's record goes from staged (forms only), through held, to discarded, and never back.

/** Far longer than the function that staged an object can live. */
const STAGED_LIFETIME_MS = 10 * MINUTE_MS;

/** Written before the object is, so that a crash before the commit leaves nothing that prune cannot find. */
export function stagedObject(objectKey: string, nowMs: number): StoredObject {
  return {
    kind: 'object',
    objectKey,
    holder: null,
    discardAtMs: nowMs + STAGED_LIFETIME_MS,
    discarded: false,
  };
}

export function heldObject(objectKey: string, holder: Holder): StoredObject {
  return { kind: 'object', objectKey, holder, discardAtMs: null, discarded: false };
}

/** The table's stream brings this to the release function. It is also due, in case that event is lost. */
export function discardedObject(objectKey: string, multipartId?: string): StoredObject {
  return { kind: 'object', objectKey, holder: null, discardAtMs: 0, discarded: true, multipartId };
}
