import { describe, expect, it } from 'vitest';
import { asSender, GUEST } from '../../lib/model/principals.ts';
import { authorize, authorizeRoute } from '../../lib/rules/access.ts';
import { NO_PRESENCE } from '../../lib/rules/history/presence.ts';
import { file, folder, NOW, outcome, user, version } from './support.ts';

const SENDER = asSender({ requestId: 'request', folderId: 'folder', expiresAtMs: null });
const PLACED = { place: { folderId: 'folder', path: 'a' } };
const OPEN = { visibility: 'PUBLIC', published: [[1, 1]] };
const TRASH = { trash: { trashedAtMs: 0, purgeAtMs: NOW + 1 } };
const FILE_ACTIONS = ['read', 'history', 'write', 'arrange', 'restore', 'manage', 'delete'];

const bob = (role) => ({ collaborators: [{ username: 'bob', role }] });
const judge = (principal, action, subject) =>
  outcome(() => authorize(principal, action, { latest: version(1), ...subject }, NOW));
const allowed = (principal, subject) =>
  FILE_ACTIONS.filter((action) => judge(principal, action, subject).role).join(' ');

it.each([
  ['a guest', GUEST, 'link'],
  ['a sender', SENDER, 'upload'],
  ['a user', user('bob'), 'link upload read write full'],
  ['an admin', user('root', true), 'link upload read write full admin'],
])('lets %s into the routes that need no more than they hold', (_, principal, expected) => {
  const needs = ['link', 'upload', 'read', 'write', 'full', 'admin', 'nothing', undefined];
  const met = needs.filter((need) => outcome(() => authorizeRoute(principal, need)) === undefined);
  expect(met).toEqual(expected.split(' '));
});

it.each([
  ['its owner', user('ann'), {}, {}, 'read history write arrange restore manage delete'],
  ['an admin', user('root', true), {}, {}, ''],
  ['its viewer', user('bob'), bob('VIEWER'), {}, 'read history'],
  ['its editor', user('bob'), bob('EDITOR'), {}, 'read history write'],
  ["its folder's editor", user('bob'), {}, bob('EDITOR'), 'read history write arrange restore'],
  ['its editor who views its folder', user('bob'), bob('EDITOR'), bob('VIEWER'), 'read history write'],
  ['a guest of its link', GUEST, OPEN, {}, 'read'],
  ["a guest of its folder's link", GUEST, {}, OPEN, 'read'],
  ['a guest once its link has ended', GUEST, { ...OPEN, linkExpiresAtMs: NOW }, {}, ''],
  ['a guest, where it is a draft', GUEST, { ...OPEN, published: [] }, {}, ''],
  ['a sender', SENDER, OPEN, OPEN, ''],
  ['its owner, in the trash', user('ann'), TRASH, {}, 'restore delete'],
  ["its folder's editor, in the trash", user('bob'), TRASH, bob('EDITOR'), 'restore'],
  ['its owner, with its folder in the trash', user('ann'), {}, TRASH, 'delete'],
  ['its owner, with its folder deleted', user('ann'), {}, { discarded: true }, ''],
])('gives a file to %s', (_, principal, ofFile, ofFolder, expected) => {
  expect(allowed(principal, { file: file({ ...PLACED, ...ofFile }), folder: folder(ofFolder) })).toBe(
    expected,
  );
});

it('refuses what is seen with a 403, and what is not with a 404', () => {
  expect(judge(GUEST, 'write', { file: file(OPEN) })).toBe('FORBIDDEN');
  expect(judge(GUEST, 'write', { file: file() })).toBe('NOT_FOUND');
});

it('lets a sender send into their own folder while it is in use, and nobody else', () => {
  expect(judge(SENDER, 'send', { folder: folder() })).toMatchObject({ isFolderMember: false });
  for (const fields of [TRASH, { folderId: 'other' }])
    expect(judge(SENDER, 'send', { folder: folder(fields) })).toBe('FORBIDDEN');
  expect(judge(user('ann'), 'send', { folder: folder() })).toBe('FORBIDDEN');
});

describe('the terms', () => {
  const terms = { passwordHash: 'own', maxDownloads: 3, linkExpiresAtMs: NOW + 5 };
  const locked = folder({ ...OPEN, passwordHash: 'folder', linkExpiresAtMs: NOW + 9 });

  it("are those of the file's own link, or else its folder's", () => {
    expect(
      judge(GUEST, 'read', { file: file({ ...PLACED, ...OPEN, ...terms }), folder: locked }),
    ).toMatchObject({
      passwordHash: 'own',
      downloadLimit: 3,
      accessEndsAtMs: NOW + 5,
    });
    expect(judge(user('eve'), 'read', { file: file(PLACED), folder: locked })).toMatchObject({
      role: 'GUEST',
      passwordHash: 'folder',
      accessEndsAtMs: NOW + 9,
    });
  });

  it('bind no member, and tell one of the file nothing of its folder', () => {
    const shared = file({ ...PLACED, ...OPEN, ...terms, ...bob('VIEWER') });
    expect(judge(user('bob'), 'read', { file: shared, folder: locked })).toMatchObject({
      passwordHash: null,
      downloadLimit: null,
      accessEndsAtMs: null,
      isFolderMember: false,
    });
  });
});

it.each([
  ['was the latest when the link opened', 15, {}, 'read'],
  ['had been superseded by then', 25, {}, ''],
  ['was kept out by a protection', 15, { withheldThrough: 1 }, ''],
  ['has a limit of its own', 15, { maxDownloads: 1 }, ''],
])("judges a folder's link for an earlier version that %s", (_, linkOpenedAtMs, fields, expected) => {
  const presence = {
    ...NO_PRESENCE,
    enteredAtMs: 10,
    turns: [
      [1, 10, 20],
      [2, 20, 30],
    ],
    span: { versionNumber: 1, fromMs: 30, untilMs: null },
  };
  const fallenBack = file({ ...PLACED, ...fields, presence, lastVersionNumber: 2 });
  expect(allowed(GUEST, { file: fallenBack, folder: folder({ ...OPEN, linkOpenedAtMs }) })).toBe(expected);
});
