import * as fc from 'fast-check';
import { expect } from 'vitest';
import { DAY, HOUR, usage, useApi } from '../api/support/api.ts';
import { entries, inTrash, makeFolder, store, trash } from '../api/support/folders.ts';
import { body, data } from '../api/support/http.ts';
import { history, metadata, postBatch, postForm, upload } from '../api/support/uploads.ts';
import { property } from './support.ts';

const api = useApi({ movableClock: true });

const maybe = (...values) => fc.constantFrom(undefined, undefined, ...values);

const UPLOADS = fc.array(
  fc.record({
    to: fc.constantFrom(
      'new',
      'shared',
      'shared',
      'by id',
      'a',
      'a',
      'a/b',
      'trashed',
      'expired',
      'expired/c',
    ),
    bytes: fc.constantFrom('', 'x', 'yy', 'zzzz', 'w'.repeat(16), 'v'.repeat(32)),
    baseVersion: fc.constantFrom(...Array(6).fill(undefined), 1, 2, 3),
    days: maybe(1, 2, 3, 4, 5, 6),
    maxDownloads: maybe(undefined, 3),
    idempotencyKey: maybe(undefined, undefined, 'one', 'two'),
  }),
  { minLength: 1, maxLength: 24, size: 'max' },
);

/** An owner with a tight quota, a link that ends, and paths in each state that an upload can meet. */
async function furnish(startMs) {
  const owner = await api.newUser({ quota: 50 });
  const folder = await makeFolder(owner);
  const expiresAt = new Date(startMs + 7 * DAY).toISOString();
  const [shared, inFolder] = await Promise.all([
    upload(owner, { bytes: 'x', visibility: 'PUBLIC', expiresAt }),
    store(owner, folder, 'a', 'x'),
    store(owner, folder, 'trashed', 'x').then((file) => trash(owner, file)),
    store(owner, folder, 'expired', 'x', { expires: 1 }),
  ]);
  const places = { new: {}, shared: { fileId: shared.fileId }, 'by id': { fileId: inFolder.fileId } };
  const fieldsOf = ({ to, days, ...fields }) => ({
    ...fields,
    ...(places[to] ?? { folderId: folder.id, path: to }),
    expiresAt: days && new Date(startMs + days * DAY).toISOString(),
  });
  return { owner, folder, shared, fieldsOf };
}

/** All that the owner can see, less ids and the times of commits. */
async function stateOf({ owner, folder, shared }) {
  const loose = (await body(owner.get('/api/files'))).map(({ fileId }) => fileId);
  const placed = (await entries(owner, folder)).data.map(({ id }) => id);
  const describe = async (fileId) => {
    const { path, expiresAt, linkExpiresAt, maxDownloads, published } = await metadata(owner, fileId);
    const versions = (await history(owner, fileId)).map((each) => [
      each.versionNumber,
      each.sha256,
      each.endsAt,
    ]);
    const isShared = fileId === shared.fileId;
    return JSON.stringify({ path, isShared, expiresAt, linkExpiresAt, maxDownloads, published, versions });
  };
  const files = await Promise.all([...loose, ...placed].map(describe));
  return { files: files.sort(), trash: await inTrash(owner), usage: await usage(owner) };
}

const outcomeOf = (code, result) =>
  code ?? [result.versionNumber, result.unchanged, result.carriedLinkExpiresAt];

property(
  'a batch ends as its uploads would, one by one',
  [UPLOADS],
  async (uploads) => {
    const startMs = Math.round(api.stack.now());
    const [batched, single] = await Promise.all([furnish(startMs), furnish(startMs)]);
    api.stack.advanceClock(2 * HOUR);

    const verdicts = await data(postBatch(batched.owner, uploads.map(batched.fieldsOf)));
    const replies = [];
    for (const { idempotencyKey, ...fields } of uploads.map(single.fieldsOf))
      replies.push(
        await postForm(single.owner, fields, idempotencyKey && { 'idempotency-key': idempotencyKey }),
      );

    expect(verdicts.map(({ error, result }) => outcomeOf(error?.code, result))).toEqual(
      replies.map(({ json }) => outcomeOf(json.code, json)),
    );
    expect(await stateOf(batched)).toEqual(await stateOf(single));
  },
  20,
);
