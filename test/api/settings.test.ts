import { describe, expect, it } from 'vitest';
import { GB, KB, MB, noise, sha256 } from '../fixtures/bytes.ts';
import { elf } from '../fixtures/programs.ts';
import { useApi } from './support/api.ts';
import { body, data, refusal } from './support/http.ts';
import { form, metadata, openChunks, postForm, share, upload } from './support/uploads.ts';
import { accepted, EVERY_WAY, waysNamed } from './support/ways.ts';

const certificateArn = 'arn:aws:acm:us-east-1:111111111111:certificate/00000000-0000-0000-0000-000000000000';
const DOMAINS = ['files.example.com', 'img.example.org'];

const api = useApi({
  settings: {
    maxUploadSize: 2 * KB,
    maxChunkedUploadSize: 50 * GB,
    defaultPlan: { maxFileSize: 50 * GB, quota: null },
    denyList: { add: ['iso', 'application/x-custom'], remove: ['sh'] },
    domains: DOMAINS.map((name) => ({ name, certificateArn })),
  },
});

describe('maxUploadSize', () => {
  it.each(waysNamed('form', 'presigned'))('bounds an upload by %s', async (_, way) => {
    const user = await api.newUser();
    for (const size of [2 * KB - 1, 2 * KB]) await accepted(way, user, { bytes: noise(size) });
    expect(await way(user, { bytes: noise(2 * KB + 1) })).toMatchObject({
      status: 413,
      code: 'FILE_TOO_LARGE',
    });
  });

  it.each(waysNamed('share form', 'chunks'))('leaves %s and known content to the plan', async (_, way) => {
    const user = await api.newUser();
    const bytes = noise(3 * KB);
    await accepted(way, user, { bytes });
    await body(user.post('/api/files/upload', { filename: 'a', size: 3 * KB, sha256: sha256(bytes) }), 201);
  });
});

it('makes parts larger only where 10,000 would not do', async () => {
  const user = await api.newUser();
  const start = (size) => body(user.post('/api/files/chunks', { filename: 'a.bin', size }));
  const full = await start(10_000 * 5 * MB);
  expect(full.partSize).toBe(5 * MB);
  await body(user.get(`/api/files/chunks/${full.uploadId}/part/10000`));
  for (const size of [10_000 * 5 * MB + 1, 50 * GB]) {
    expect(Math.ceil(size / (await start(size)).partSize)).toBeLessThanOrEqual(10_000);
  }
});

describe('denyList', () => {
  it.each(EVERY_WAY)('adds and removes entries for %s', async (_, way) => {
    const user = await api.newUser();
    await accepted(way, user, { name: 'build.sh', bytes: '#!/bin/sh\necho hello\n' });
    for (const file of [{ name: 'disk.ISO' }, { type: 'application/x-custom' }, { name: 'setup.exe' }]) {
      expect(await way(user, file)).toMatchObject({ status: 415, code: 'TYPE_DENIED' });
    }
  });

  it('lets a removed extension pass with the type that clients send for it', async () => {
    expect(await upload(api.admin, { name: 'a.sh', type: 'application/x-sh' })).toMatchObject({
      filename: 'a.sh',
    });
  });

  it('never lets a real program pass', async () => {
    await refusal(postForm(api.admin, { name: 'build.sh', bytes: elf() }), 415, 'EXECUTABLE');
  });
});

describe('domains', () => {
  it("pick the host of a file's link, for good", async () => {
    const file = await share(api.admin, { domain: 'IMG.example.org' });
    expect(file.url).toBe(`https://img.example.org${file.urlPath}`);
    expect(await metadata(api.anonymous, file.id)).toMatchObject({ url: file.url });
    const chunks = await openChunks(api.admin, { domain: DOMAINS[0] });
    expect((await data(chunks.complete(await chunks.putAll()))).url).toMatch(`https://${DOMAINS[0]}/s/`);
  });

  it('are listed when another is asked for', async () => {
    const domain = 'example.net';
    const json = { filename: 'a', size: 1, domain };
    const requests = [
      ['', form({ domain })],
      ['/chunks', json],
      ['/upload', json],
    ];
    for (const [path, content] of requests) {
      const message = await refusal(api.admin.post(`/api/files${path}`, content), 400, 'UNKNOWN_DOMAIN');
      for (const name of DOMAINS) expect(message).toContain(name);
    }
  });
});
