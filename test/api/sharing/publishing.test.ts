import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, HOUR, useApi } from '../support/api.ts';
import { body, BROWSER, data, inTurn, refusal, textOf } from '../support/http.ts';
import { change, grant, guestGets, metadata, upload, versionPath } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;
let draft;
let fileId;

beforeEach(async () => {
  owner = await api.newUser();
  draft = await upload(owner, { bytes: 'draft' });
  ({ fileId } = draft);
});

const add = (bytes, fields?) => upload(owner, { fileId, bytes, ...fields });
const remove = (version) => body(owner.delete(versionPath(version)));
const setVisibility = (visibility) => change(owner, fileId, { visibility });
const served = () => guestGets(api, fileId);

describe.each([
  ['expires', async () => api.stack.advanceClock(2 * HOUR)],
  ['expires and is pruned', async () => (api.stack.advanceClock(2 * HOUR), api.prune())],
  ['is deleted', remove],
])('when the published version %s', (_, lose) => {
  let file;

  beforeEach(async () => {
    const redacted = await add('redacted', { expires: 1 });
    file = await setVisibility('PUBLIC');
    expect(file).toMatchObject({ published: true, expiresAt: null, linkEndsAt: redacted.expiresAt });
    expect(await served()).toBe('redacted');
    await lose(redacted);
  });

  it('strangers get nothing of the draft, and members get it as before', async () => {
    const viewer = await api.newUser();
    const stranger = await api.newUser();
    await grant(owner, fileId, viewer, 'VIEWER');

    for (const path of [file.url, file.downloadUrl, `/api/files/${fileId}/metadata`])
      await refusal(stranger.get(path), 404);
    expect(await api.anonymous.get(file.url, BROWSER)).toMatchObject({ status: 404, type: 'text/html' });
    for (const member of [owner, viewer]) expect(await textOf(member.get(file.downloadUrl))).toBe('draft');
    const hidden = { visibility: 'PUBLIC', published: false, linkEndsAt: null };
    expect(await metadata(owner, fileId)).toMatchObject(hidden);
    expect(await body(owner.get('/api/files'))).toMatchObject([hidden]);
  });

  it('settings that are sent back publish nothing, and `publish` does', async () => {
    await change(owner, fileId, { visibility: 'PUBLIC', name: 'report.txt', maxDownloads: null });
    await refusal(owner.patch(`/api/files/${fileId}`, { publish: true, baseVersion: 2 }), 409);
    expect(await served()).toBe(404);

    expect(await change(owner, fileId, { publish: true, baseVersion: 1 })).toMatchObject({ published: true });
    expect(await served()).toBe('draft');
  });
});

it('falls back to a version that was published, past none that was not', async () => {
  await setVisibility('PUBLIC');
  await setVisibility('PRIVATE');
  const secret = await add('secret');
  const third = await add('third');
  await setVisibility('PUBLIC');
  const fourth = await add('fourth');

  const seen = [];
  for (const version of [fourth, third, secret]) seen.push(await remove(version).then(served));

  expect(seen).toEqual(['third', 404, 'draft']);
});

it('publishes a new version or a revert while the link is open, and not the version reverted to', async () => {
  const redacted = await add('redacted');
  await setVisibility('PUBLIC');
  await remove(redacted);

  const reverted = await body(owner.post(`${versionPath(draft)}/revert`));
  expect(await served()).toBe('draft');
  await remove(reverted);
  expect(await served()).toBe(404);
});

it('does not publish what is added after the link has ended', async () => {
  await change(owner, fileId, { visibility: 'PUBLIC', linkExpiresAt: api.in(HOUR) });
  api.stack.advanceClock(2 * HOUR);
  await add('secret');
  const last = await add('last');
  await setVisibility('PUBLIC');

  await remove(last);

  expect(await served()).toBe(404);
});

it('finds the draft unpublished beyond the versions that the head keeps', async () => {
  await add('step', { expires: 24 * 6 });
  await setVisibility('PUBLIC');
  await inTurn(5, (step) => add('step', { expires: 24 * (6 - step) }));

  api.stack.advanceClock(5 * DAY + HOUR);
  expect(await served()).toBe('step');
  api.stack.advanceClock(DAY);
  expect(await served()).toBe(404);
});

it('refuses to publish a file and make it private at once', async () => {
  await refusal(owner.patch(`/api/files/${fileId}`, { publish: true, visibility: 'PRIVATE' }), 400);
  expect(await data(owner.patch(`/api/files/${fileId}`, { publish: true }))).toMatchObject({
    visibility: 'PUBLIC',
  });
});
