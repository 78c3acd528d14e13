import { setImmediate } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { runPool } from '../../lib/cli/bulk/pool.ts';
import { parsePastTime } from '../../lib/cli/arguments/pastTime.ts';
import { assertHoldable } from '../../lib/cli/pull/localTree.ts';
import { createExclusions } from '../../lib/cli/push/exclusions.ts';
import { StrataError } from '../../lib/client/node.ts';

describe('a past time, in Berlin on the day that summer time begins', () => {
  beforeEach(() => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    vi.setSystemTime('2031-03-30T13:00:00Z');
  });
  afterEach(() => {
    vi.unstubAllEnvs();
    vi.useRealTimers();
  });

  test.each([
    ['2h ago', '2031-03-30T11:00:00.000Z'],
    [' 90 minutes  ago ', '2031-03-30T11:30:00.000Z'],
    ['14:00', '2031-03-30T12:00:00.000Z'],
    ['Yesterday 9:05', '2031-03-29T08:05:00.000Z'],
    ['2031-03-05 14:00:30', '2031-03-05T13:00:30.000Z'],
    ['2031-03-05T14:00:00.123456Z', '2031-03-05T14:00:00.123Z'],
    ['2031-03-05T18:00+0530', '2031-03-05T12:30:00.000Z'],
    ['2031-03-05 18:00 -03', '2031-03-05T21:00:00.000Z'],
  ])('%j is %s', (text, instant) => {
    expect(parsePastTime(text)).toBe(instant);
  });

  test.each([
    ['16:00', /in the future/],
    ['02:30', /no such time/],
    ['2031-02-30T12:00Z', /no such time/],
    ['25:00', /no such time/],
    ['2031-03-05', /time of day/],
    ['03/04/2031', /not a time/],
    ['3M ago', /not a time/],
    ['', /not a time/],
  ])('%j is refused', (text, reason) => {
    expect(() => parsePastTime(text)).toThrow(reason);
  });
});

test.each([
  ['a.log', true],
  ['A.LOG', false],
  ['build', false],
  ['deep/build/a', true],
  ['...', false],
  ['caf\u00e9', true],
  ['app/[id]/keep.log', false],
  ['app/[id]/build/a', false],
  ['app/[id]/top', true],
  ['app/[id]/deep/top', false],
  ['app/[id]/deep/any', true],
  ['app/i/any', false],
  ['any', false],
  ['app/[id]/flagged', true],
  ['c++ (old)/*?/any', true],
  ['c++ (old)/ab/any', false],
])('the exclusion of %j is %s', (path, isExcluded) => {
  const exclusions = createExclusions(['flagged']);
  exclusions.add('', '\ufeff*.log\r\nbuild/\r\ncafe\u0301');
  exclusions.add('app/[id]', '# any\n\n!keep.log\n!build/\n/top\nany\n!flagged');
  exclusions.add('c++ (old)/*?', 'any');
  expect(exclusions.covers(path)).toBe(isExcluded);
});

test.each(['aux.c', 'sub/NUL', 'com1/a', 'a:b', 'what?', 'dot.', 'space /a'])(
  'only Windows cannot hold %j',
  (path) => {
    expect(() => assertHoldable(`top/${path}`, 'win32')).toThrow(/Windows/);
    expect(() => assertHoldable(`top/${path}`, 'linux')).not.toThrow();
  },
);

describe('the workers of a pool', () => {
  const items = Array.from({ length: 40 }, (_, index) => index);
  const busy = new StrataError('BUSY', 503, 'Busy.');

  test('narrow to what the server takes, and lose no item', async () => {
    const done = [] as number[];
    const onFailure = vi.fn();
    let running = 0;
    const work = async (item: number) => {
      if (running === 2) throw busy;
      running += 1;
      await setImmediate();
      running -= 1;
      done.push(item);
    };

    await runPool(items, 8, work, onFailure);

    expect(done.sort((a, b) => a - b)).toEqual(items);
    expect(onFailure).not.toHaveBeenCalled();
  });

  test('report an item that is refused twice', async () => {
    const onFailure = vi.fn();
    await runPool(items, 8, (item) => (item === 3 ? Promise.reject(busy) : setImmediate()), onFailure);
    expect(onFailure.mock.calls).toEqual([[3, busy]]);
  });

  test('give up on a server that stays down', async () => {
    const work = vi.fn(() => Promise.reject(busy));
    await expect(runPool(items, 8, work, vi.fn())).rejects.toBe(busy);
    expect(work).toHaveBeenCalledTimes(9);
  });
});
