import { expect, it } from 'vitest';
import { changeLink, endToCarry, linkEndsAt } from '../../lib/rules/link.ts';
import { restartFile } from '../../lib/rules/newFile.ts';
import { findLacking, protect } from '../../lib/rules/protections.ts';
import { seal, unseal } from '../../lib/rules/secrets/seal.ts';
import { file, NOW, version } from './support.ts';

const ENDED = { visibility: 'PUBLIC', linkExpiresAtMs: NOW - 1 };

it.each([
  [{ visibility: 'PUBLIC' }, { visibility: 'PUBLIC', linkExpiresAtMs: null }],
  [{ linkExpiresAt: null }, { visibility: 'PRIVATE', linkExpiresAtMs: null }],
  [{ linkExpiresAt: '1970-01-01T00:00:02Z' }, { visibility: 'PRIVATE', linkExpiresAtMs: 2000 }],
])('reopens an ended link only when asked: %o', (requested, expected) => {
  expect(changeLink(ENDED, requested, NOW)).toEqual(expected);
});

it('ends a link where a draft would become the latest, and carries that end to a longer version', () => {
  const versions = [version(1), version(2, { expiresAtMs: 5000 })];
  const shared = file({ visibility: 'PUBLIC', published: [[2, 2]] }, versions);
  expect(linkEndsAt(shared, versions[1])).toBe(5000);
  expect(endToCarry(shared, versions.toReversed(), version(3))).toBe(5000);
  expect(endToCarry(shared, versions.toReversed(), version(3, { expiresAtMs: 4000 }))).toBe(null);
});

it('adds protections, loosens none, and keeps an ended link closed', () => {
  const held = file({ ...ENDED, passwordHash: 'old', maxDownloads: 2 });
  expect(protect(held, { maxDownloads: 5, linkExpiresAtMs: 9000 }, NOW)).toMatchObject({
    visibility: 'PRIVATE',
    passwordHash: 'old',
    maxDownloads: 2,
  });
});

it.each([
  [{ visibility: 'PRIVATE' }, 'visibility'],
  [{ passwordHash: 'other' }, 'password'],
  [{ maxDownloads: 1 }, 'maxDownloads'],
  [{ linkExpiresAtMs: 4999 }, 'linkExpiresAt'],
  [{ passwordHash: 'own', maxDownloads: 2, linkExpiresAtMs: 5000 }, undefined],
])('names the protection that a file lacks of %o', (asked, field) => {
  expect(findLacking({ passwordHash: 'own', maxDownloads: 2, linkExpiresAtMs: 5000 }, asked)).toBe(field);
});

it('restarts a trashed file with its history alone, and withholds what a password kept in', () => {
  const settings = { visibility: 'PUBLIC', passwordHash: 'pw', expiresAtMs: 5000, published: [[1, 1]] };
  const trashed = file({ ...settings, allowSuggestions: true, trash: { trashedAtMs: 0, purgeAtMs: 9000 } });
  expect(restartFile(trashed)).toEqual(file({ withheldThrough: 1 }));
});

it('unseals a text only with its secret, and hides its length', () => {
  const sealed = seal('b/résumé', 'secret');
  expect([unseal(sealed, 'secret'), unseal(sealed, 'other'), unseal('junk', 'secret')]).toEqual([
    'b/résumé',
    undefined,
    undefined,
  ]);
  expect(seal('b', 'secret')).toHaveLength(sealed.length);
});
