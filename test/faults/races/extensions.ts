import { describe, expect, test } from 'vitest';
import { HOUR } from '../../api/support/api.ts';
import { body, textOf } from '../../api/support/http.ts';
import { paste, share, upload } from '../../api/support/uploads.ts';
import { interleave } from '../support/calls.ts';
import { versionsOf } from '../useCases/observe.ts';
import { cast, commitOf, overtake, twoVersions } from './scene.ts';

describe('an extension that started in time', () => {
  const extendVersion = (fileId) => cast.owner.patch(`/api/files/${fileId}/expiration`, { expiresAt: null });

  /** Stops the extension at `pattern` until the old expiry has passed and the clean-up is about to commit. */
  async function beatCleanUp(pattern, extend, name, cleanUp) {
    const { stack } = cast;
    const reached = Promise.withResolvers();
    const extended = Promise.withResolvers();
    let cleaning;
    const [reply] = await interleave(stack, pattern, extend, () => {
      stack.advanceClock(2 * HOUR);
      cleaning = interleave(stack, commitOf(name), cleanUp, () => (reached.resolve(), extended.promise));
      return Promise.race([reached.promise, cleaning]);
    }).finally(extended.resolve);
    await cleaning;
    return reply;
  }

  const CLEAN_UPS = [
    ['a prune', 'prune', () => cast.stack.runSchedule()],
    ['the TTL', 'release', () => cast.stack.expireItems()],
  ];
  const MOMENTS = [
    ['reads the history', /^setVersionExpiry Query version/],
    ['commits', commitOf('setVersionExpiry')],
  ];
  const CASES = CLEAN_UPS.flatMap(([who, ...cleanUp]) =>
    MOMENTS.map(([when, pattern]) => [who, when, pattern, ...cleanUp]),
  );

  test.for(CASES)('beats %s that came before it %s', async ([, , pattern, name, cleanUp]) => {
    const { fileId } = await twoVersions({ expires: 1 });

    await body(beatCleanUp(pattern, () => extendVersion(fileId), name, cleanUp));

    expect(await textOf(cast.owner.get(`/api/files/${fileId}`))).toBe('second');
    expect(await versionsOf(cast.owner, fileId)).toEqual(['1 first', '2 second']);
  });

  test("of a whole file's expiry beats a prune that read the old one", async () => {
    const { owner } = cast;
    const { id } = await share(owner, { bytes: 'first', expires: 1 });
    const extend = () => owner.delete(`/api/files/${id}/expiry`);

    await body(beatCleanUp(commitOf('clearFileExpiry'), extend, 'prune', cast.stack.runSchedule));

    expect(await versionsOf(owner, id)).toEqual(['1 first']);
  });

  test('by pasting again beats a prune that read the old expiry', async () => {
    const { owner } = cast;
    const { text: link } = await paste(owner, { bytes: 'first', expires: 1 });
    const extend = () => paste(owner, { bytes: 'first' });

    const reply = await beatCleanUp(commitOf('paste'), extend, 'prune', cast.stack.runSchedule);

    expect(reply.text).toBe(link);
    expect(await textOf(cast.api.anonymous.get(link.trim()))).toBe('first');
  });

  test('is a 404, and no empty promise, where the prune commits first', async () => {
    const { stack, owner } = cast;
    const { fileId } = await upload(owner, { expires: 1 });

    const [reply] = await overtake(
      'setVersionExpiry',
      () => extendVersion(fileId),
      () => (stack.advanceClock(2 * HOUR), stack.runSchedule()),
    );

    expect(reply.status).toBe(404);
  });
});
