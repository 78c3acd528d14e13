import { expect, it } from 'vitest';
import { Conflict } from '../../lib/store/failures.ts';
import { REVISION } from '../../lib/store/items.ts';
import { withWrites } from '../../lib/store/transaction.ts';
import { remove, replace, stillUnchanged } from '../../lib/store/write.ts';

const count = (downloads) => ({ kind: 'downloads', fileId: 'file', downloads });
const READ = { ...count(0), [REVISION]: 'read' };
const merged = (...writes) => [...withWrites(new Map(), writes).values()];

it("merges writes to one item into the last one's effect, on the first one's condition", () => {
  const first = replace(READ, count(1));
  expect(merged(stillUnchanged(READ), first, replace(first.entity, count(2)))).toMatchObject([
    { action: 'put', expects: 'read', entity: { downloads: 2 } },
  ]);
  expect(merged(first, stillUnchanged(first.entity))).toEqual([first]);
  expect(merged(first, remove(first.entity))).toMatchObject([{ action: 'delete', expects: 'read' }]);
});

it('merges none that rests on what an earlier one has replaced', () => {
  expect(() => merged(replace(READ, count(1)), replace(READ, count(2)))).toThrow(Conflict);
  expect(() => merged(remove(READ), stillUnchanged(READ))).toThrow(Conflict);
});

it('adds up counters, and keeps their ceilings', () => {
  const add = (amounts, ceilings = {}) => ({ action: 'add', key: { pk: 'a', sk: 'b' }, amounts, ceilings });
  expect(merged(add({ bytes: 5 }, { bytes: 9 }), add({ bytes: -2, files: 1 }))).toEqual([
    add({ bytes: 3, files: 1 }, { bytes: 9 }),
  ]);
});
