import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { proxiedCaller } from '../../lib/local/gateway/caller.ts';
import { gatewayHandler } from '../../lib/local/gateway/handler.ts';
import { bindGateway } from '../../lib/local/gateway/server.ts';

const MB = 1024 * 1024;
const ROUTE_KEYS = [
  'GET /files/{id}',
  'GET /{kind}/shared',
  'GET /files/shared',
  'POST /files',
  'HEAD /size',
  'GET /',
  '$default',
];

let gateway;
let events;
let answer;

async function startGateway(callerOf) {
  const server = await bindGateway(0);
  const invoke = async (_, eventJson) => {
    events.push(JSON.parse(eventJson));
    return answer();
  };
  const routes = ROUTE_KEYS.map((routeKey) => ({ routeKey, functionName: routeKey }));
  server.open(gatewayHandler({ routes, invoke, now: () => Date.UTC(2031, 2, 5, 18, 30), callerOf }));
  return server;
}

beforeAll(async () => {
  gateway = await startGateway();
});
afterAll(() => gateway.close());
beforeEach(() => {
  events = [];
  answer = () => ({ statusCode: 204 });
});
afterEach(() => vi.useRealTimers());

/** Unlike `fetch`, this sends the path and the headers exactly as given. */
async function send(method, path, { headers, body, url = gateway.url } = {}) {
  const [response] = await once(request(url, { method, path, headers }).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

async function eventOf(...args) {
  await send(...args);
  return events.at(-1);
}

describe('routing', () => {
  it.each([
    ['GET', '/files/shared', 'GET /files/shared', undefined],
    ['GET', '/files/abc', 'GET /files/{id}', { id: 'abc' }],
    ['GET', '/links/shared', 'GET /{kind}/shared', { kind: 'links' }],
    ['GET', '/', 'GET /', undefined],
    ['HEAD', '/files/abc', '$default', undefined],
    ['OPTIONS', '/files/abc', '$default', undefined],
    ['GET', '/files/abc/', '$default', undefined],
    ['GET', '/files/', '$default', undefined],
    ['GET', '/Files/abc', '$default', undefined],
    ['GET', '/files/a%2Fb', '$default', undefined],
    ['GET', '/files/caf%C3%A9+%2541', 'GET /files/{id}', { id: 'café+%41' }],
    ['GET', '/files/what%3Fnow', 'GET /files/{id}', { id: 'what' }],
    ['GET', '/files/15%', 'GET /files/{id}', { id: '15%' }],
  ])('sends %s %s to %s', async (method, path, routeKey, pathParameters) => {
    const event = await eventOf(method, path);

    expect([event.routeKey, event.pathParameters]).toEqual([routeKey, pathParameters]);
  });
});

describe('the event', () => {
  it('describes the request, and lacks what the request lacks', async () => {
    const event = await eventOf('GET', '/files/a%20b');

    expect(event).toMatchObject({
      version: '2.0',
      rawPath: '/files/a b',
      rawQueryString: '',
      isBase64Encoded: false,
      headers: { 'x-forwarded-proto': 'http', 'x-forwarded-for': '127.0.0.1' },
      requestContext: {
        domainName: new URL(gateway.url).host,
        http: { method: 'GET', path: '/files/a b', sourceIp: '127.0.0.1' },
        time: '05/Mar/2031:18:30:00 +0000',
      },
    });
    for (const field of ['body', 'cookies', 'queryStringParameters']) expect(event).not.toHaveProperty(field);
  });

  it('joins repeats with a comma, decodes the query and moves the cookies', async () => {
    const headers = { 'X-Tag': ['a', 'b'], Cookie: 'one=1; two=2' };

    const event = await eventOf('GET', '/?q=a+b%2Bc&n=1&n=2&constructor=x', { headers });

    expect(event.rawQueryString).toBe('q=a+b%2Bc&n=1&n=2&constructor=x');
    expect(event.queryStringParameters).toEqual({ q: 'a b+c', n: '1,2', constructor: 'x' });
    expect(event.cookies).toEqual(['one=1', 'two=2']);
    expect(event.headers['x-tag']).toBe('a,b');
    expect(event.headers).not.toHaveProperty('cookie');
  });

  it.each([
    ['text/csv', false],
    ['application/json; charset=utf-8', false],
    ['application/xml', false],
    ['application/javascript', false],
    ['application/json-patch+json', true],
    ['application/x-www-form-urlencoded', true],
    ['multipart/form-data; boundary=b', true],
    [undefined, true],
  ])('carries a body of type %s with isBase64Encoded %s', async (type, isBase64Encoded) => {
    const headers = type ? { 'content-type': type } : {};

    const event = await eventOf('POST', '/files', { headers, body: Buffer.from([0x61, 0xff]) });

    expect(event).toMatchObject({ isBase64Encoded, body: isBase64Encoded ? 'Yf8=' : 'a\uFFFD' });
  });
});

describe('the response', () => {
  it('has the bytes, headers and cookies that the function gave', async () => {
    answer = () => ({
      statusCode: 201,
      headers: { etag: '"1"' },
      cookies: ['a=1', 'b=2'],
      body: 'AP8=',
      isBase64Encoded: true,
    });

    expect(await send('GET', '/')).toMatchObject({
      status: 201,
      headers: { etag: '"1"', 'set-cookie': ['a=1', 'b=2'], 'content-length': '2' },
      body: Buffer.from([0, 0xff]),
    });
  });

  it('keeps the length that the function gave for HEAD', async () => {
    answer = () => ({ statusCode: 200, headers: { 'content-length': '123' } });

    expect((await send('HEAD', '/size')).headers['content-length']).toBe('123');
  });

  it('is 200 with JSON for a result that has no status', async () => {
    answer = () => ({ ok: true });

    const { status, headers, body } = await send('GET', '/');

    expect([status, headers['content-type'], String(body)]).toEqual([200, 'application/json', '{"ok":true}']);
  });

  it.each([
    ['fails', () => Promise.reject(new Error('secret'))],
    ['gives a header that cannot be sent', () => ({ statusCode: 200, headers: { a: '1', b: '履歴書' } })],
    ['gives a body that is no string', () => ({ statusCode: 200, body: {} })],
    ['gives an impossible status', () => ({ statusCode: 1 })],
  ])('is a bare 500 when the function %s', async (_, faulty) => {
    answer = faulty;

    const { status, headers, body } = await send('GET', '/');

    expect([status, headers.a, String(body)]).toEqual([
      500,
      undefined,
      '{"message":"Internal Server Error"}',
    ]);
  });
});

describe('limits', () => {
  it.each([
    [4.4, 204],
    [4.5, 413],
    [11, 413],
  ])('answer a binary body of %s MB with %i', async (megabytes, status) => {
    const response = await send('POST', '/files', { body: Buffer.alloc(Math.floor(megabytes * MB)) });

    expect([response.status, events.length]).toEqual([status, status === 204 ? 1 : 0]);
  });

  it('count the request line and the headers together', async () => {
    const headers = { padding: 'x'.repeat(6000) };

    expect((await send('GET', `/?${'x'.repeat(4000)}`, { headers })).status).toBe(204);
    expect((await send('GET', `/?${'x'.repeat(4300)}`, { headers })).status).toBe(431);
  });

  it('give up on a function after 30 seconds', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    answer = () => new Promise(() => setImmediate(() => vi.advanceTimersByTime(30_000)));

    const { status, body } = await send('GET', '/');

    expect([status, String(body)]).toEqual([503, '{"message":"Service Unavailable"}']);
  });
});

describe('forwarding headers', () => {
  const CLAIMS = {
    'x-forwarded-for': '192.0.2.1',
    'x-forwarded-proto': 'ftp',
    'x-forwarded-host': 'other.example',
  };

  async function behindProxy(log = () => {}) {
    const { url, close } = await startGateway(proxiedCaller('https://files.example.com', log));
    onTestFinished(close);
    return (headers) => eventOf('GET', '/', { url, headers });
  }

  it('count for nothing without a public URL', async () => {
    expect(await eventOf('GET', '/', { headers: CLAIMS })).toMatchObject({
      headers: { 'x-forwarded-proto': 'http' },
      requestContext: { domainName: new URL(gateway.url).host, http: { sourceIp: '127.0.0.1' } },
    });
  });

  it('and Host do not move a public URL', async () => {
    const eventWith = await behindProxy();

    expect(await eventWith({ ...CLAIMS, host: 'other.example' })).toMatchObject({
      headers: { host: 'files.example.com', 'x-forwarded-proto': 'https', 'x-forwarded-port': '443' },
      requestContext: { domainName: 'files.example.com' },
    });
  });

  it.each([
    ['192.0.2.1, 192.0.2.2', '192.0.2.2'],
    [['192.0.2.1', '192.0.2.2'], '192.0.2.2'],
    ['192.0.2.2:50000', '192.0.2.2'],
    ['192.0.2.1,2001:db8::1', '2001:db8::1'],
    ['[2001:db8::1]:50000', '2001:db8::1'],
    ['192.0.2.1, unknown', '127.0.0.1'],
  ])('of %j give the address %s behind a proxy', async (forwarded, address) => {
    const eventWith = await behindProxy();

    expect((await eventWith({ 'x-forwarded-for': forwarded })).requestContext.http.sourceIp).toBe(address);
  });

  it('are asked for once, if a proxy leaves them out', async () => {
    const lines = [];
    const eventWith = await behindProxy((line) => lines.push(line));

    await eventWith(CLAIMS);
    expect(lines).toEqual([]);
    await eventWith({});
    await eventWith({});
    expect(lines).toEqual([expect.stringContaining('X-Forwarded-For')]);
  });
});
