import { DAY, iso, MINUTE } from '../api/support/api.ts';
import { invite, makeFolder, move, rewind, snapshot, store, trash } from '../api/support/folders.ts';
import { body, data, inTurn, refusal } from '../api/support/http.ts';
import { ask } from '../api/support/requests.ts';
import * as uploads from '../api/support/uploads.ts';
import { nameOf } from '../faults/support/calls.ts';
import { MB } from '../fixtures/bytes.ts';
import { jpeg } from '../fixtures/pictures.ts';
import { elf } from '../fixtures/programs.ts';
import { PASSWORD } from './dump.ts';

const { complete, grant, openChunks, openUpload, postForm, put, share, suggest, upload } = uploads;

async function furnishFiles({ stack, anonymous, alice, Bob }) {
  const history = await upload(alice, { name: 'Résumé 履歴書.txt', bytes: 'first draft' });
  const { fileId } = history;
  await grant(alice, fileId, Bob, 'EDITOR');
  const deleted = await upload(alice, { fileId, bytes: 'deleted draft' });
  await upload(Bob, { fileId, bytes: "Bob's draft" });
  await body(alice.post(`${uploads.versionPath(history)}/revert`));
  await body(alice.delete(uploads.versionPath(deleted)));
  await data(alice.patch(`/api/files/${fileId}`, { name: 'renamed.txt' }));

  const stairs = (await upload(alice, { bytes: 'step 0' })).fileId;
  await inTurn(5, (step) =>
    upload(alice, { fileId: stairs, bytes: `step ${step}`, expires: 24 * (6 - step) }),
  );

  const locked = (await share(alice, { bytes: 'locked', password: PASSWORD, maxDownloads: 2 })).id;
  await body(anonymous.get(`/api/files/${locked}`, { 'x-file-password': encodeURIComponent(PASSWORD) }));
  await inTurn(9, () => refusal(anonymous.get(`/api/files/${locked}`, { 'x-file-password': 'wrong' }), 401));

  const open = (await share(alice, { bytes: 'open to suggestions', allowSuggestions: true })).id;
  const suggestion = await data(
    suggest(Bob, open, { bytes: 'suggested', message: 'Shorter', expires: 2400 }),
  );
  const pasted = uploads.idInLink((await uploads.paste(Bob, { bytes: 'pasted', expires: 48 })).text);
  const keyed = await body(postForm(Bob, { bytes: '' }, { 'idempotency-key': 'test-key' }), 201);
  await stack.settle();
  return { history: fileId, stairs, locked, open, suggestion: suggestion.id, pasted, keyed: keyed.fileId };
}

async function furnishLinks({ stack, alice }) {
  const { fileId: ending } = await upload(alice, { bytes: 'private draft' });
  await upload(alice, { fileId: ending, bytes: 'published' });
  await uploads.change(alice, ending, { visibility: 'PUBLIC', linkExpiresAt: iso(stack.now() + DAY) });
  return { ending };
}

async function furnishFolders({ alice, Bob }) {
  const folder = await makeFolder(alice, { name: 'Work' });
  const trashed = await makeFolder(alice, { name: 'Old' });
  await invite(alice, folder, Bob, 'EDITOR');
  await store(alice, trashed, 'in a trashed folder.txt');
  await data(alice.post(`${trashed.route}/trash`));

  const busy = await store(alice, folder, 'plans/Café.txt', 'text 0', { modifiedAt: '2001-02-03T04:05:06Z' });
  const deleted = await store(Bob, folder, 'plans/deleted.txt');
  await inTurn(48, (number) => store(alice, folder, 'plans/Café.txt', `text ${number % 2}!`));
  await trash(Bob, deleted);
  await store(alice, folder, 'newer.txt');
  const { uploadId: toPath } = await openUpload(Bob, {
    folderId: folder.id,
    path: 'late.txt',
    bytes: 'late',
  });
  return { folder: folder.id, trashedFolder: trashed.id, then: deleted.createdAt, busy: busy.fileId, toPath };
}

/** A folder that has been thinned, rewound and erased from, with a push under way. */
async function furnishHistory({ stack, alice }) {
  const folder = await makeFolder(alice, { name: 'Kept', keep: { days: 1, daily: 7 } });
  const thinned = await store(alice, folder, 'a.txt', 'thinned out');
  const moved = await store(alice, folder, 'a.txt', 'named');
  const left = await store(alice, folder, 'left.txt');
  const erased = await store(alice, folder, 'dir/erased.txt');
  const named = await snapshot(alice, folder, { name: 'v1', machine: 'laptop' });
  stack.advanceClock(2 * DAY);
  await stack.runSchedule();

  await data(move(alice, left, { folderId: null }));
  await data(move(alice, moved, { path: 'b.txt' }));
  await store(alice, folder, 'a.txt', 'displaced');
  await body(alice.delete(`/api/files/${erased.fileId}`));
  await rewind(alice, folder, named.at);
  const open = await snapshot(alice, folder, { begin: true });
  await stack.settle();
  return { kept: folder.id, namedAt: named.at, thinnedAt: thinned.createdAt, openSnapshot: open.id };
}

async function furnishGuests({ stack, alice }) {
  const folder = await makeFolder(alice, { name: 'Inbox' });
  const draft = await store(alice, folder, 'letter.txt', 'private draft');
  await store(alice, folder, 'letter.txt', 'for guests');
  await data(alice.patch(folder.route, { visibility: 'PUBLIC', password: PASSWORD }));
  const { sender, token } = await ask(alice, { folder, maxFiles: 3, expiresAt: null });
  const photo = await upload(sender, { name: 'photo.jpg', bytes: await jpeg(), from: 'Zoë' });
  const { uploadId: sent } = await openUpload(sender, { bytes: 'on its way' });
  await stack.settle();
  return { inbox: folder.id, letter: draft.fileId, photo: photo.fileId, requestToken: token, sent };
}

async function furnishUploads({ stack, alice }, fileId) {
  const ready = await openUpload(alice, { bytes: 'by URL' });
  const rejected = await openUpload(alice, { bytes: elf() });
  const cancelled = await openUpload(alice, { bytes: 'cancelled' });
  for (const ticket of [ready, rejected]) await body(put(ticket, ticket.bytes));
  await body(alice.delete(`/api/uploads/${cancelled.uploadId}`), 204);
  const chunks = await openChunks(alice, { bytes: `${'x'.repeat(5 * MB)}the last part` });
  await chunks.putPart(2);
  const waiting = await openUpload(alice, { bytes: 'never sent' });
  await refusal(complete(alice, waiting), 409);

  await stack.settle();
  stack.events.drop();
  const landed = await openUpload(alice, { bytes: 'not yet checked', fileId });
  await body(put(landed, landed.bytes));
  const named = Object.entries({ ready, rejected, cancelled, chunks, waiting, landed });
  return Object.fromEntries(named.map(([name, { uploadId }]) => [name, uploadId]));
}

/** What lost events and failed requests leave for prune. */
async function furnishLeftovers({ stack, alice, Bob }) {
  await upload(alice, { bytes: 'taken by the TTL', expiresAt: new Date(stack.now() + MINUTE).toISOString() });
  await share(alice, { bytes: 'expired file', expiresAt: new Date(stack.now() + MINUTE).toISOString() });
  const { id } = await share(alice, { bytes: 'half deleted', allowSuggestions: true });
  await data(suggest(Bob, id, { bytes: 'for a deleted file' }));
  await body(alice.delete(`/api/files/${id}`));
  const folder = await makeFolder(alice);
  await store(alice, folder, 'in a deleted folder.txt');
  await body(alice.delete(folder.route));

  const outage = stack.intercept((call) =>
    /TransactWriteItems .*version/.test(nameOf(call))
      ? { fail: { status: 500, code: 'InternalServerError' } }
      : undefined,
  );
  await refusal(postForm(alice, { bytes: 'never committed' }), 503).finally(outage.stop);
  stack.advanceClock(2 * MINUTE);
  await stack.expireItems();
}

/** Brings about every kind of item in every state that it can rest in, and gives the ids by name. */
export async function furnish(cast) {
  // It moves the clock, so it comes first.
  const history = await furnishHistory(cast);
  const files = await furnishFiles(cast);
  const ids = {
    ...history,
    ...files,
    ...(await furnishLinks(cast)),
    ...(await furnishFolders(cast)),
    ...(await furnishGuests(cast)),
    ...(await furnishUploads(cast, files.open)),
  };
  await furnishLeftovers(cast);
  return ids;
}
