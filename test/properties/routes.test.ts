import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import * as fc from 'fast-check';
import { beforeAll, describe, expect } from 'vitest';
import * as requests from '../../lib/contract/schemas.ts';
import { ROUTES } from '../../lib/contract/routes.ts';
import { makeFolder, store } from '../api/support/folders.ts';
import { body, data } from '../api/support/http.ts';
import { form, grant, openChunks, suggest, upload } from '../api/support/uploads.ts';
import { useCast } from '../faults/support/cast.ts';
import { restoreSnapshot, takeSnapshot } from '../faults/support/snapshot.ts';
import { bytes, oddValue, property, textOf } from './support.ts';

const cast = useCast({ proxy: false });
let ids;
let furnished;

/** Something for every path parameter to name, so that odd input gets past the 404s. */
beforeAll(async () => {
  const { stack, admin, other } = cast;
  const { fileId, versionId } = await upload(admin, {
    visibility: 'PUBLIC',
    allowSuggestions: true,
    password: 'x',
  });
  await upload(admin, { fileId });
  await grant(admin, fileId, other, 'EDITOR');
  const folder = await makeFolder(admin);
  await store(admin, folder, 'a/b.txt');
  ids = {
    folderId: folder.id,
    ...{ fileId, versionId, username: other.username, partNumber: '1', name: 'name' },
    suggestionId: (await data(suggest(other, fileId))).id,
    uploadId: (await openChunks(admin, { bytes: 'x' })).uploadId,
    tokenId: (await body(admin.post('/api/tokens', {}), 201)).id,
  };
  furnished = await takeSnapshot(stack);
});

const mostly = (usual, odd) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: odd });
const encoded = (value) =>
  encodeURIComponent((typeof value === 'string' ? value : JSON.stringify(value)).toWellFormed());

const oddSegment = fc.oneof(
  fc.constantFrom(
    '',
    '.',
    '..',
    '%',
    '%00',
    '%2F',
    '%ff',
    '%0d%0a',
    '%ed%a0%80',
    'a'.repeat(22),
    `${'a'.repeat(22)}zzzzzz`,
  ),
  oddValue.map(encoded),
);

const cursors = fc
  .constantFrom(
    '0000000000',
    '9999999999',
    `${'9'.repeat(15)}#${'z'.repeat(22)}`,
    'admin',
    'a b',
    '2a/',
    'é'.repeat(600),
    'USERS x',
    '[]',
    '{}',
  )
  .map((position) => Buffer.from(position).toString('base64url'));

const valueOf = (name) => (name === 'cursor' ? fc.oneof(cursors, oddValue) : oddValue);
const oddFields = (names) =>
  fc
    .array(
      fc.constantFrom(...names).chain((name) => fc.tuple(fc.constant(name), valueOf(name))),
      { maxLength: 2 },
    )
    .map(Object.fromEntries);

const headerValue = textOf(
  ...[
    'Bearer ',
    'Basic ',
    'strata_session=',
    'a'.repeat(64),
    '.',
    'bytes=',
    '0',
    '-',
    ',',
    '*',
    'W/',
    '"',
    '%',
    '%ff',
  ],
  ...['text/html', 'multipart/form-data', '; boundary=', 'return=minimal', 'https://', 'null', '\xe9'],
).map((value) => value.replace(/[^ -~\x80-\xff]/g, ''));

const oddHeaders = fc.dictionary(
  fc.constantFrom(
    ...['authorization', 'cookie', 'content-type', 'accept', 'range', 'if-none-match', 'idempotency-key'],
    ...['x-file-password', 'origin', 'prefer'],
  ),
  headerValue,
  { maxKeys: 2, noNullPrototype: true },
);

const SCHEMAS = {
  upload: 'UploadRequest',
  uploadBatch: 'BatchedForm',
  shareFile: 'ShareForm',
  paste: 'PasteForm',
  suggest: 'SuggestionRequest',
  startChunks: 'ChunkedUploadRequest',
  completeChunks: 'CompleteChunksRequest',
  setVersionExpiry: 'ExpiryRequest',
  updateVersion: 'ExpiryRequest',
  setFileExpiry: 'ExpiryRequest',
  updateFile: 'FileChanges',
  setCollaborator: 'CollaboratorRequest',
  createFolder: 'NewFolderRequest',
  updateFolder: 'FolderChanges',
  rewind: 'RewindRequest',
  setFolderCollaborator: 'FolderCollaboratorRequest',
  startSession: 'SessionRequest',
  createToken: 'TokenRequest',
  createUser: 'NewUserRequest',
  updateUser: 'UserChanges',
  pruneNow: 'PruneRequest',
  applyRetention: 'RetentionRequest',
  check: 'CheckRequest',
};

const oddRequest = (name, { methods, needs }) =>
  fc.record({
    method: fc.constantFrom(...methods),
    isSignedIn: needs === 'link' ? fc.boolean() : fc.constant(true),
    segments: fc.array(mostly(undefined, oddSegment), { minLength: 2, maxLength: 2 }),
    query: oddFields(
      'cursor cursor limit q order redirect inline sign fileId folderId prefix delimiter at urls'.split(' '),
    ),
    headers: mostly({}, oddHeaders),
    fields: oddFields(Object.keys(requests[SCHEMAS[name] ?? 'PasswordRequest'].shape)),
    encoding: mostly('json', bytes(40)),
    isForm:
      name === 'upload' || name === 'suggest'
        ? fc.boolean()
        : fc.constant(/^(shareFile|paste|uploadBatch)$/.test(name)),
    isBatch: fc.constant(name === 'uploadBatch'),
  });

async function bodyOf({ method, fields, encoding, isForm, isBatch }) {
  if (method === 'GET' || method === 'HEAD') return {};
  if (encoding !== 'json') return { content: encoding };
  const usual = {
    filename: 'a.txt',
    size: 1,
    parts: [],
    username: ids.username,
    role: 'VIEWER',
    name: 'a',
    at: '2020-01-01T00:00:00Z',
  };
  if (!isForm)
    return { type: 'application/json', content: Buffer.from(JSON.stringify({ ...usual, ...fields })) };
  const parts = form();
  if (isBatch) parts.append('files', JSON.stringify([fields]));
  else parts.append('fields', new Blob([JSON.stringify(fields)], { type: 'application/json' }));
  const message = new Response(parts);
  return { type: message.headers.get('content-type'), content: Buffer.from(await message.arrayBuffer()) };
}

/** Not with fetch, which would tidy the path. */
async function send(template, odd) {
  const { url, adminToken } = cast.stack;
  const segments = [...odd.segments];
  const path = template.replace(/\{(\w+)\}/g, (_, parameter) => segments.shift() ?? ids[parameter]);
  const query = Object.entries(odd.query).map(([name, value]) => `${name}=${encoded(value)}`);
  const { type = 'text/plain', content = Buffer.alloc(0) } = await bodyOf(odd);
  const headers = {
    ...(odd.isSignedIn && { authorization: `Bearer ${adminToken}` }),
    ...{ 'content-type': type, 'content-length': content.length, ...odd.headers },
  };
  const outgoing = httpRequest(url, { method: odd.method, path: `${path}?${query.join('&')}`, headers });
  const [response] = await once(outgoing.end(content), 'response');
  return { status: response.statusCode, text: await text(response) };
}

describe('odd paths, queries, headers and bodies get no 5xx', () => {
  for (const [name, route] of Object.entries(ROUTES)) {
    let hasChanged = true;
    const holds = async (odd) => {
      if (hasChanged) await restoreSnapshot(cast.stack, furnished);
      const reply = await send(route.path, odd);
      // Anything else leaves the ids usable.
      hasChanged =
        reply.status < 300 && (odd.method === 'DELETE' || /^(acceptSuggestion|updateUser)$/.test(name));
      expect(
        reply.status,
        `${reply.text} ${cast.stack.logs().findLast((line) => /ERROR/.test(line))}`,
      ).toBeLessThan(500);
    };
    property(`from ${name}`, [oddRequest(name, route)], holds, name in SCHEMAS ? 12 : 4);
  }
});
