import { hash, randomBytes } from 'node:crypto';
import { KB } from '../../contract/limits.ts';
import type * as Api from '../../contract/schemas.ts';
import { type Checks, eventually, expectStatus, type Probe, type Reply } from './probe.ts';

type Bytes = Uint8Array<ArrayBuffer>;

const declare = ({ labels }: Probe, bytes: Bytes): Api.UploadRequest => ({
  ...labels,
  size: bytes.length,
  sha256: hash('sha256', bytes),
});

async function openUpload(probe: Probe, bytes: Bytes): Promise<Api.UploadTicket> {
  const answer = await probe.api.call('upload', { json: declare(probe, bytes) });
  if (answer.status === 202) return answer.body;
  throw new Error(`asking for a URL got ${answer.status}, not 202`);
}

const put = ({ raw }: Probe, ticket: Api.UploadTicket, body: Bytes): Promise<Reply> =>
  raw('PUT', ticket.uploadUrl, { headers: ticket.headers, body });

function verdictOf(probe: Probe, { uploadId }: Api.UploadTicket): Promise<Api.UploadStatus> {
  return eventually(probe, "the bucket's event has not led to a verdict", async () => {
    const body = await probe.api.body('getUpload', { uploadId });
    return body.status !== 'pending' && body;
  });
}

export const BUCKET_CHECKS: Checks = {
  async "The bucket's event admits an upload, which cannot be overwritten"(probe) {
    const bytes = randomBytes(KB);
    const ticket = await openUpload(probe, bytes);
    expectStatus(await put(probe, ticket, bytes), 'the PUT', 200);
    const startedAtMs = Date.now();
    const { error } = await verdictOf(probe, ticket);
    if (error) throw new Error(error.message);
    const waitedMs = Date.now() - startedAtMs;
    expectStatus(await put(probe, ticket, bytes), 'a second PUT', 412);
    return `ready after ${waitedMs} ms`;
  },

  async 'A presigned URL refuses another length'(probe) {
    const ticket = await openUpload(probe, randomBytes(KB));
    expectStatus(await put(probe, ticket, randomBytes(KB + 1)), 'a PUT of one byte more', 400, 403);
  },

  async 'Bytes with another SHA-256 are refused'(probe) {
    const ticket = await openUpload(probe, randomBytes(KB));
    const reply = await put(probe, ticket, randomBytes(KB));
    expectStatus(reply, 'the PUT', 200, 400);
    if (reply.status === 400) return 'by the bucket';
    const { status, error } = await verdictOf(probe, ticket);
    if (error?.code !== 'CHECKSUM_MISMATCH') throw new Error(`the verdict was ${error?.code ?? status}`);
    return 'by the validator';
  },

  async 'A browser may upload parts, and completion can be repeated'(probe) {
    const { api, raw } = probe;
    const bytes = randomBytes(KB);
    const json = { ...declare(probe, bytes), visibility: 'PRIVATE' } as const;
    const { uploadId } = await api.body('startChunks', { json });
    const { url } = await api.body('signChunk', { uploadId, partNumber: '1' });

    const Origin = new URL(api.url).origin;
    const preflight = await raw('OPTIONS', url, {
      headers: { Origin, 'Access-Control-Request-Method': 'PUT' },
    });
    expectStatus(preflight, 'the CORS preflight', 200, 204);
    const part = await raw('PUT', url, { headers: { Origin }, body: bytes });
    expectStatus(part, 'the part', 200);
    if (!/etag/i.test(part.header('access-control-expose-headers') ?? '')) {
      throw new Error("the bucket's CORS rules hide the ETag header");
    }

    const parts = [{ PartNumber: 1, ETag: part.header('etag') ?? '' }];
    const complete = async (): Promise<string> =>
      (await api.data('completeChunks', { uploadId, json: { parts } })).id;
    if ((await complete()) !== (await complete())) throw new Error('repeating it made a second file');
  },

  async 'The bucket serves ranges under the right name, and only to signed URLs'({
    client,
    labels,
    raw,
    signal,
  }) {
    const bytes = randomBytes(KB);
    const { fileId } = await client.upload(new Blob([bytes]), { ...labels, signal });
    const { url } = await client.downloadLink({ fileId });
    const tail = await raw('GET', url, { headers: { Range: 'bytes=1000-' } });
    expectStatus(tail, 'a range', 206);
    if (!tail.bytes.equals(bytes.subarray(1000))) throw new Error('other bytes came back');
    const disposition = tail.header('content-disposition') ?? '';
    if (!decodeURIComponent(disposition).includes(labels.filename)) {
      throw new Error(`the name came back as ${disposition}`);
    }
    expectStatus(await raw('GET', url.replace(/\?.*/, '')), 'an unsigned GET', 403);
  },

  async "Deleting a file frees its bytes, through the table's stream"(probe) {
    const { client, labels, raw, signal } = probe;
    const { fileId } = await client.upload(new Blob([randomBytes(KB)]), { ...labels, signal });
    const { url } = await client.downloadLink({ fileId });
    expectStatus(await raw('GET', url), 'the download', 200);
    await client.deleteFile(fileId);
    // S3 answers 403 for a missing key where the signer may not list the bucket.
    await eventually(probe, 'the object is still in the bucket', async () =>
      [403, 404].includes((await raw('GET', url)).status),
    );
  },
};
