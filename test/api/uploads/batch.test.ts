import { beforeEach, describe, expect, it } from 'vitest';
import { CONFLICT } from '../../faults/support/faults.ts';
import { MB, noise, sha256 } from '../../fixtures/bytes.ts';
import { elf } from '../../fixtures/programs.ts';
import { DAY, expectAfter, usage, useApi } from '../support/api.ts';
import { contents, fileText, invite, makeFolder, paths, store } from '../support/folders.ts';
import { body, data, range, refusal } from '../support/http.ts';
import { ask } from '../support/requests.ts';
import { batchForm, guestGets, history, postBatch, postForm, upload } from '../support/uploads.ts';

const api = useApi();
let owner;
let folder;

beforeEach(async () => {
  owner = await api.newUser();
  folder = await makeFolder(owner);
});

const at = (path, bytes = path) => ({ path, bytes });
const intoFolder = (files, user = owner) => data(postBatch(user, files, { folderId: folder.id }));
const outcomes = (verdicts) => verdicts.map(({ status, error }) => error?.code ?? status);
const asContents = (files) => Object.fromEntries(files.map(({ path, bytes }) => [path, bytes]));

it('stores 100 files in a few transactions, also where every other one is cancelled', async () => {
  const files = range(100).map((number) => at(`${number % 3}/deep/${number}.txt`, `text ${number % 90}`));
  let tried = 0;
  let committed = 0;
  const { stop } = api.stack.intercept((call) => {
    if (call.function !== 'uploadBatch' || !CONFLICT.befalls(call)) return undefined;
    if (tried++ % 2 === 0) return CONFLICT.verdict(call);
    committed++;
    return undefined;
  });
  const newObjects = await api.watchBucket();
  expect(outcomes(await intoFolder(files).finally(stop))).toEqual(files.map(() => 'ready'));
  expect(committed).toBeLessThanOrEqual(15);
  expect(await contents(owner, folder)).toEqual(asContents(files));
  const distinct = [...new Set(files.map(({ bytes }) => bytes))];
  expect(await newObjects()).toHaveLength(distinct.length);
  expect(await usage(owner)).toEqual({ usedBytes: distinct.join('').length, reservedBytes: 0 });
});

it('lets each upload to one file see those before it', async () => {
  const { fileId } = await upload(owner);
  const files = [1, 2, 2, 3].map((baseVersion, index) => ({ fileId, baseVersion, bytes: `try ${index}` }));
  expect(outcomes(await data(postBatch(owner, files)))).toEqual([
    'ready',
    'ready',
    'VERSION_CONFLICT',
    'ready',
  ]);
  expect(await fileText(owner, { fileId })).toBe('try 3');
});

it('gives each file its own verdict, and keeps nothing of a refused one', async () => {
  await store(owner, folder, 'same');
  await store(owner, folder, 'changed');
  const newObjects = await api.watchBucket();
  const verdicts = await intoFolder([
    at('run.exe'),
    at('same'),
    at('disguised.txt', elf()),
    at('changed', 'anew'),
    at('../out'),
    { ...at('damaged'), sha256: sha256('other') },
    { ...at('misspelt'), maxDownlods: 1 },
    { ...at('locked'), password: 'secret' },
    at('same/below'),
    at('empty', ''),
  ]);
  expect(outcomes(verdicts).join(' ')).toBe(
    'TYPE_DENIED ready EXECUTABLE ready INVALID_PATH CHECKSUM_MISMATCH INVALID_FIELD INVALID_FIELD PATH_TAKEN ready',
  );
  expect(verdicts[1].result).toMatchObject({ versionNumber: 1, unchanged: true });
  expect(verdicts[3].result).toMatchObject({ versionNumber: 2 });
  expect(await contents(owner, folder)).toEqual({ same: 'same', changed: 'anew', empty: '' });
  expect(await newObjects()).toHaveLength(2);
  const drafts = (await api.stack.scanTable()).filter(({ kind, holder }) => kind === 'object' && !holder);
  expect(drafts).toEqual([]);
});

describe('is the same as its files one after another:', () => {
  it('a path that comes twice gets two versions', async () => {
    const [first, second, third] = await intoFolder([at('a', '1'), at('a', '2'), at('a', '2')]);
    expect([second.result.fileId, third.result.unchanged]).toEqual([first.result.fileId, true]);
    const versions = await history(owner, first.result.fileId);
    expect(versions.map((version) => version.sha256)).toEqual([sha256('1'), sha256('2')]);
  });

  it('so does a fileId', async () => {
    const { fileId } = await upload(owner);
    const verdicts = await data(postBatch(owner, [{ bytes: '2' }, { bytes: '3' }], { fileId }));
    expect(verdicts.map(({ result }) => result.versionNumber)).toEqual([2, 3]);
    expect(await fileText(owner, { fileId })).toBe('3');
  });

  it.each([
    ['a', 'a/b'],
    ['a/b', 'a'],
  ])('%s keeps %s out', async (first, second) => {
    expect(outcomes(await intoFolder([at(first), at(second)]))).toEqual(['ready', 'PATH_TAKEN']);
    expect(await paths(owner, folder)).toEqual([first]);
  });

  it("an editor's files fill the owner's quota to the byte", async () => {
    const payer = await api.newUser({ quota: 10 });
    const editor = await api.newUser();
    folder = await makeFolder(payer);
    await invite(payer, folder, editor, 'EDITOR');
    const verdicts = await intoFolder([at('1234'), at('5678'), at('abc'), at('ab')], editor);
    expect(outcomes(verdicts)).toEqual(['ready', 'ready', 'QUOTA_EXCEEDED', 'ready']);
    expect([(await usage(payer)).usedBytes, (await usage(editor)).usedBytes]).toEqual([10, 0]);
  });

  it("a sender's files are numbered, and stop at the request's limit", async () => {
    const { sender } = await ask(owner, { folder, maxFiles: 3 });
    const verdicts = await data(
      postBatch(
        sender,
        range(4).map(() => ({ name: 'a.txt' })),
      ),
    );
    expect(outcomes(verdicts)).toEqual(['ready', 'ready', 'ready', 'LIMIT_REACHED']);
    expect(await paths(owner, folder)).toEqual(['a (2).txt', 'a (3).txt', 'a.txt']);
  });
});

it('stores nothing for someone who may not write to the folder', async () => {
  const viewer = await api.newUser();
  const stranger = await api.newUser();
  await invite(owner, folder, viewer, 'VIEWER');
  const newObjects = await api.watchBucket();
  expect(outcomes(await intoFolder([at('a')], viewer))).toEqual(['FORBIDDEN']);
  expect(outcomes(await intoFolder([at('a')], stranger))).toEqual(['NOT_FOUND']);
  expect(await newObjects()).toEqual([]);
});

it('starts files private, and gives them all the fields beside them', async () => {
  const [closed, open] = await data(
    postBatch(owner, [{}, { visibility: 'PUBLIC', bytes: 'hi' }], { expires: '7d' }),
  );
  expect([await guestGets(api, closed.result.fileId), await guestGets(api, open.result.fileId)]).toEqual([
    404,
    'hi',
  ]);
  for (const { result } of [closed, open]) expectAfter(result.expiresAt, result.createdAt, 7 * DAY);
});

it('makes nothing twice under a key, whether for the request or for one file', async () => {
  const files = [{ bytes: 'one' }, { bytes: 'one' }, { bytes: 'two', idempotencyKey: 'mine' }];
  const send = () => data(postBatch(owner, files, {}, { 'idempotency-key': 'all' }));
  const first = await send();
  expect(await send()).toEqual(first);
  expect(await body(postForm(owner, { bytes: 'two' }, { 'idempotency-key': 'mine' }), 201)).toEqual(
    first[2].result,
  );
  expect(await body(owner.get('/api/files'))).toHaveLength(3);
});

it.each([
  ['no file', [], {}, 400, 'FILE_REQUIRED'],
  ['101 files', range(101).map(() => ({})), {}, 413, 'BODY_TOO_LARGE'],
  ['over 4 MB', [{ bytes: noise(4 * MB) }, { bytes: 'x' }], {}, 413, 'BODY_TOO_LARGE'],
  ['a password', [{}], { password: 'secret' }, 400, 'INVALID_FIELD'],
  ['a misspelt protection', [{}], { expiry: '7d' }, 400, 'INVALID_FIELD'],
  ['a file that takes back a protection', [{ maxDownloads: null }], { maxDownloads: 1 }, 400, 'INVALID_BODY'],
])('refuses the whole request for %s', async (_, files, shared, status, code) => {
  await refusal(postBatch(owner, files, shared), status, code);
  expect(await usage(owner)).toEqual({ usedBytes: 0, reservedBytes: 0 });
});

it('takes files with no list of fields, and refuses a list that does not match them', async () => {
  const parts = batchForm([{ name: 'a.txt' }, { name: 'b.txt' }], { folderId: folder.id });
  for (const list of ['[{}]', '[{}, 1]', '{}', '[{']) {
    parts.set('files', list);
    expect(await refusal(owner.post('/api/files/batch', parts), 400)).toContain('files');
  }
  parts.delete('files');
  await data(owner.post('/api/files/batch', parts));
  expect(await paths(owner, folder)).toEqual(['a.txt', 'b.txt']);
});
