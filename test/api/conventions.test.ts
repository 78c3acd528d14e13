import { describe, expect, it } from 'vitest';
import { ROUTES } from '../../lib/contract/routes.ts';
import { useApi } from './support/api.ts';
import { allBut, callsTo, FOR_ADMINS, FOR_ANYONE, FOR_GUESTS } from './support/callers.ts';
import { body, refusal, statusOf, textOf } from './support/http.ts';
import { form, upload } from './support/uploads.ts';

const api = useApi();

const fill = (path, value) => path.replace('{partNumber}', '1').replace(/\{\w+\}/g, value);

describe('routing', () => {
  it('answers the health check without a token', async () => {
    expect(await body(api.anonymous.get('/api/health'))).toEqual({ status: 'ok' });
    expect(await statusOf(api.anonymous.head('/api/health'))).toBe(200);
  });

  it('serves the page and the assets that it names', async () => {
    const page = await textOf(api.anonymous.get('/'));
    const assets = page.match(/\/assets\/[\w.-]+/g);
    expect(assets.length).toBeGreaterThan(0);
    for (const path of assets) expect(await statusOf(api.anonymous.get(path))).toBe(200);
    await refusal(api.anonymous.get('/assets/missing.js'), 404);
  });

  it('answers an unknown path and a wrong method in its own error shape', async () => {
    await refusal(api.anonymous.get('/api/nothing'), 404, 'NOT_FOUND');
    const wrongMethod = await api.admin.request('PUT', '/api/tokens', {});
    await refusal(wrongMethod, 405, 'METHOD_NOT_ALLOWED');
    expect(wrongMethod.headers.allow.split(/,\s*/).sort()).toEqual(['GET', 'POST']);
  });

  it('takes a trailing slash, keeping the method, the body and the query', async () => {
    const user = await api.newUser();
    const headers = { authorization: `Bearer ${user.token}` };
    const url = `${api.stack.url}/api/files`;
    const posted = await fetch(`${url}/upload/`, { method: 'POST', headers, body: form({ name: 'a.txt' }) });
    await upload(user, { name: 'b.txt' });
    expect(posted.status).toBe(201);
    expect(await (await fetch(`${url}/?q=a.txt`, { headers })).json()).toMatchObject([{ filename: 'a.txt' }]);
  });

  it('never redirects a doubled slash to another host', async () => {
    const reply = await fetch(`${api.stack.url}//example.com/`, { redirect: 'manual' });
    expect(new URL(reply.headers.get('location') ?? '/', api.stack.url).origin).toBe(api.stack.url);
  });

  it('lets no other origin read its answers', async () => {
    const reply = await api.admin.get('/api/me', { origin: 'https://example.com' });
    expect(reply.headers).not.toHaveProperty('access-control-allow-origin');
  });
});

describe('every route', () => {
  it.each(callsTo(allBut(FOR_ANYONE, FOR_GUESTS)))(
    '$method $path wants a token',
    async ({ method, path }) => {
      await refusal(api.anonymous.request(method, fill(path, 'x')), 401, 'UNAUTHENTICATED');
    },
  );

  it.each(callsTo(allBut(FOR_ANYONE)))('$method $path refuses a bad token', async ({ method, path }) => {
    await refusal(api.withToken('x'.repeat(40)).request(method, fill(path, 'x')), 401, 'UNAUTHENTICATED');
  });

  it.each(callsTo(FOR_ADMINS))('$method $path is for admins', async ({ method, path }) => {
    const user = await api.newUser();
    const json = method === 'GET' ? undefined : { username: 'someone', admin: true };
    await refusal(user.request(method, fill(path, user.username), json), 403, 'FORBIDDEN');
  });

  const withIds = callsTo(allBut(FOR_ANYONE)).filter(({ path }) => path.includes('{'));
  const parts = [{ PartNumber: 1, ETag: 'abc' }];
  const anyBody = {
    expiresAt: null,
    username: 'admin',
    role: 'VIEWER',
    filename: 'a',
    size: 1,
    parts,
    name: 'a',
    quota: 1,
    at: '2020-01-01T00:00:00Z',
  };

  it.each(withIds)('$method $path answers a malformed id with 404', async ({ method, path }) => {
    const json = ['POST', 'PATCH'].includes(method) ? anyBody : undefined;
    for (const id of ['undefined', 'A'.repeat(22), 'x'.repeat(2100), 'a%23b%20%F0%9F%A7%BA']) {
      await refusal(api.admin.request(method, fill(path, id), json), 404, 'NOT_FOUND');
    }
  });
});

describe('the OpenAPI document', () => {
  const fetchDocument = () => body(api.anonymous.get('/api/openapi.json'));

  it('describes every route once, with its path parameters', async () => {
    const { openapi, paths } = await fetchDocument();
    const ids = Object.values(ROUTES).flatMap(({ methods, path }) =>
      methods.map((method) => {
        const { operationId, parameters } = paths[path][method.toLowerCase()];
        const declared = parameters.filter((it) => it.in === 'path').map(({ name }) => `{${name}}`);
        expect(declared).toEqual(path.match(/\{\w+\}/g) ?? []);
        return operationId;
      }),
    );
    expect(openapi).toMatch(/^3\.1\./);
    expect(new Set(ids).size).toBe(ids.length);
  });

  it('refers only to components that it holds', async () => {
    const document = await fetchDocument();
    const names = JSON.stringify(document).match(/(?<=#\/components\/schemas\/)\w+/g);
    expect(Object.keys(document.components.schemas)).toEqual(expect.arrayContaining(names));
  });

  it('gives request fields their real types, and says which are required', async () => {
    const { UploadRequest, CollaboratorRequest } = (await fetchDocument()).components.schemas;
    expect(UploadRequest.required).toEqual(['filename', 'size']);
    expect(UploadRequest.properties.size).toEqual({ type: 'integer', minimum: 0 });
    expect(CollaboratorRequest.properties.role.enum).toEqual(['VIEWER', 'SUGGESTER', 'EDITOR']);
  });

  it('fails a response that lacks a field, has one too many or has an unlisted status', async () => {
    const reply = await api.admin.get('/api/me');
    const check = (changes) => () => api.checkResponse('GET', '/api/me', { ...reply, ...changes });
    expect(check({ json: { ...reply.json, username: undefined } })).toThrow(/required/);
    expect(check({ json: { ...reply.json, tokenHash: 'abc' } })).toThrow(/additional/);
    expect(check({ status: 201 })).toThrow(/does not list/);
  });
});
