import { describe, expect, it } from 'vitest';
import { useApi } from './support/api.ts';
import { refusal, send } from './support/http.ts';
import { form } from './support/uploads.ts';

const FRIEND = 'https://app.example.com';
const STRANGER = 'https://app.example.com.example.net';

const preflight = (api, path, origin) =>
  send('OPTIONS', api.stack.url + path, {
    headers: {
      origin,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'authorization,idempotency-key',
    },
  });

describe('a stack with corsOrigins', () => {
  const api = useApi({ settings: { corsOrigins: [FRIEND] } });

  it.each(['/', '/api/files/upload', '/api/files/upload/', '/api/nothing'])(
    'passes the preflight of %s',
    async (path) => {
      expect(await preflight(api, path, FRIEND)).toMatchObject({
        status: 204,
        headers: {
          'access-control-allow-origin': FRIEND,
          'access-control-allow-headers': 'authorization,idempotency-key',
          'access-control-allow-methods': expect.stringContaining('PATCH'),
        },
      });
    },
  );

  it('lets that origin read successes and errors, with their headers, and never by the cookie', async () => {
    const { headers } = await api.anonymous.post('/api/session', { token: api.stack.adminToken });
    const byCookie = api.anonymous.with({ origin: FRIEND, cookie: headers['set-cookie'].split(';')[0] });
    const byToken = api.admin.with({ origin: FRIEND });
    const replies = [
      await byToken.post('/api/files/upload', form()),
      await byToken.get('/api/nothing'),
      await byCookie.post('/api/files/upload', form()),
    ];

    expect(replies.map(({ status }) => status)).toEqual([201, 404, 403]);
    for (const reply of replies) {
      expect(reply.headers).toMatchObject({ 'access-control-allow-origin': FRIEND, vary: 'origin' });
      expect(reply.headers['access-control-expose-headers']).toContain(
        'ETag, Link, Location, Retry-After, Content-Disposition',
      );
      expect(reply.headers).not.toHaveProperty('access-control-allow-credentials');
    }
  });

  it('gives any other origin nothing, and says what to set', async () => {
    expect(await refusal(preflight(api, '/api/me', STRANGER), 403, 'CROSS_ORIGIN')).toMatch(/corsOrigins/);
    expect((await api.admin.get('/api/me', { origin: STRANGER })).headers).not.toHaveProperty(
      'access-control-allow-origin',
    );
  });
});

describe('a stack that allows every origin', () => {
  const api = useApi({ settings: { corsOrigins: ['*'] } });

  it('says so with a wildcard, which no browser pairs with cookies', async () => {
    expect((await preflight(api, '/api/me', STRANGER)).headers['access-control-allow-origin']).toBe('*');
  });
});
