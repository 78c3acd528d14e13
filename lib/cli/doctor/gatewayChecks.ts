import { randomBytes } from 'node:crypto';
import { hasCode } from '../../client/error.ts';
import { LIMITS, MB } from '../../contract/limits.ts';
import { pathOf } from '../../contract/routes.ts';
import { type Checks, expectStatus } from './probe.ts';

/** A new account runs ten functions at once, events included. More would be 503s, and set off the stack's alarm. */
const BURST = 8;

export const GATEWAY_CHECKS: Checks = {
  async 'The page, HEAD and trailing slashes are routed'({ client, raw }) {
    const health = client.url + pathOf('health', {});
    expectStatus(await raw('GET', `${client.url}/`), 'the page', 200);
    expectStatus(await raw('HEAD', health), 'HEAD', 200);
    expectStatus(await raw('GET', `${health}/`), 'a trailing slash', 200, 308);
  },

  async 'The largest form goes up and comes back through the gateway'({ client, labels, raw, signal }) {
    const { plan, server } = await client.me();
    const bytes = randomBytes(Math.min(LIMITS.inlineBytes, plan.maxFileSize, server.maxUploadSize));
    const { fileId } = await client.upload(new Blob([bytes]), { ...labels, visibility: 'PUBLIC', signal });
    const reply = await raw('GET', client.url + pathOf('getFile', { fileId }));
    expectStatus(reply, 'the download', 200);
    if (!reply.bytes.equals(bytes)) throw new Error('other bytes came back');
  },

  async 'Share links answer HEAD, and take + and %2F in their name'({ client, labels, raw, signal }) {
    const { fileId } = await client.upload(new Blob(['link']), { ...labels, visibility: 'PUBLIC', signal });
    const link = (name: string): string => `${client.url}/s/${fileId}/${name}`;
    const head = await raw('HEAD', link('name'));
    expectStatus(head, 'HEAD', 200);
    const size = head.header('x-file-size') ?? 'none';
    if (size !== '4') throw new Error(`HEAD of 4 bytes gave an X-File-Size of ${size}`);
    expectStatus(await raw('GET', link('a+b')), 'a name with +', 200);
    const slash = await raw('GET', link('a%2Fb'));
    expectStatus(slash, 'a name with %2F', 200, 404);
    const length = head.header('content-length') === '4' ? 'keeps' : 'loses';
    const segment = slash.status === 200 ? 'stays within its segment' : 'splits a segment';
    return `HEAD ${length} its Content-Length and %2F ${segment}; Strata relies on neither`;
  },

  async 'An oversize request is refused'({ client, raw }) {
    const request = { headers: { Origin: 'https://example.com' }, body: new Uint8Array(7 * MB) };
    try {
      const reply = await raw('POST', client.url + pathOf('upload', {}), request);
      expectStatus(reply, 'a 7 MB body', 413);
      const cors = reply.header('access-control-allow-origin') === undefined ? 'without' : 'with';
      return `413 ${reply.bytes.toString().trim().slice(0, 80)}, ${cors} CORS headers`;
    } catch (error) {
      if (hasCode(error, 'CONNECTION_LOST')) return 'the connection was cut before an answer could be read';
      throw error;
    }
  },

  async [`${BURST} requests at once are answered or throttled`]({ client, raw }) {
    const url = client.url + pathOf('health', {});
    const replies = await Promise.all(Array.from({ length: BURST }, () => raw('GET', url)));
    for (const reply of replies) expectStatus(reply, 'a request', 200, 429, 503);
    const throttled = replies.filter((reply) => reply.status !== 200).length;
    if (throttled === BURST) throw new Error('all were throttled');
    return `${throttled} throttled`;
  },
};
