import { once } from 'node:events';
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { s3Client } from '../clients.ts';
import { serveStore, type StoreServer } from '../server.ts';
import { type ObjectCreated, type ObjectStoreOptions, targetOf, unquoted } from './model.ts';

/**
 * Stands in front of another S3 server to supply its events. Requests pass unchanged, Host included,
 * so that server is the one that judges signatures and CORS.
 */
export async function startPassThrough(upstream: string, options: ObjectStoreOptions): Promise<StoreServer> {
  const transport = upstream.startsWith('https:') ? https : http;
  const { hostname } = new URL(upstream);
  // Node would expect a certificate for the name in Host, which can be a proxy's.
  const agent = new transport.Agent({ keepAlive: true, servername: isIP(hostname) ? '' : hostname });
  const s3 = s3Client(upstream, options);

  async function forward(request: IncomingMessage, response: ServerResponse): Promise<IncomingMessage> {
    const { method, url: path, headers } = request;
    const outgoing = transport.request(upstream, { method, path, headers, agent });
    outgoing.on('continue', () => response.writeContinue());
    // Once the server has answered, it may hang up on the rest of a body that it refused.
    outgoing.on('error', () => request.resume());
    response.on('close', () => {
      if (!response.writableFinished || !request.complete) outgoing.destroy();
    });
    request.pipe(outgoing);
    const [answer] = (await once(outgoing, 'response')) as [IncomingMessage];
    return answer;
  }

  async function reportCreation(request: IncomingMessage, body: Buffer, putETag?: string): Promise<void> {
    const { bucket, key, query } = targetOf(request);
    const report = (eventName: ObjectCreated['eventName'], size: unknown, eTag = ''): void =>
      options.onObjectCreated({ bucket, key, size: Number(size), eTag: unquoted(eTag), eventName });

    if (request.method === 'PUT' && key && !query.has('uploadId') && putETag) {
      const size = request.headers['x-amz-decoded-content-length'] ?? request.headers['content-length'];
      report('ObjectCreated:Put', size, putETag);
    } else if (body.includes('<CompleteMultipartUploadResult')) {
      // The answer lacks the size. An object that is gone already needs no event.
      const head = await s3.headObject({ Bucket: bucket, Key: key }).catch(() => undefined);
      if (head) report('ObjectCreated:CompleteMultipartUpload', head.ContentLength, head.ETag);
    }
  }

  const server = await serveStore(async (request, response) => {
    const answer = await forward(request, response);
    // Node re-encodes a Content-Disposition that follows Content-Length, so the length goes last.
    const { 'content-length': length, ...headers } = answer.headers;
    response.writeHead(answer.statusCode ?? 502, { ...headers, ...(length && { 'content-length': length }) });
    if (answer.statusCode !== 200 || request.method === 'GET') return pipeline(answer, response);
    const body = await buffer(answer);
    await reportCreation(request, body, answer.headers.etag);
    response.end(body);
  }, options);

  return {
    endpoint: server.endpoint,
    async close() {
      await server.close();
      agent.destroy();
      s3.destroy();
    },
  };
}
