import { afterEach, beforeAll, beforeEach } from 'vitest';
import { useApi } from '../../api/support/api.ts';
import { expectSoundAfterPrune } from './audit.ts';
import { restoreSnapshot, takeSnapshot } from './snapshot.ts';

/** A stack with a movable clock and two users. `reset` takes it back to when they had just been made. */
export function useCast(options = {}) {
  const api = useApi({ movableClock: true, embedded: true, ...options });
  const cast = { api };
  beforeAll(async () => {
    const { stack, admin } = api;
    const owner = await api.newUser();
    const other = await api.newUser();
    const empty = await takeSnapshot(stack);
    const reset = () => restoreSnapshot(stack, empty);
    Object.assign(cast, { stack, admin, owner, other, users: [owner, other], reset });
  });
  beforeEach(() => cast.reset());
  return cast;
}

/** The same, and every test ends with a prune and an audit. */
export function useAuditedCast(options) {
  const cast = useCast(options);
  afterEach(() => expectSoundAfterPrune(cast.stack, cast.users));
  return cast;
}
