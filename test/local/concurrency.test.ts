import { expect, it, onTestFinished } from 'vitest';
import { startStack } from '../support/stack.ts';

it('throttles requests and holds events back while all invocations are taken', async () => {
  const stack = await startStack({ concurrency: 1 });
  onTestFinished(() => stack.stop());
  const call = (route, init) =>
    fetch(stack.url + route, { ...init, headers: { authorization: `Bearer ${stack.adminToken}` } });
  const body = JSON.stringify({ filename: 'a.txt', size: 1 });
  const { uploadId, uploadUrl, headers } = await (
    await call('/api/files/upload', { method: 'POST', body })
  ).json();
  await stack.settle();

  const entered = Promise.withResolvers();
  const mayLeave = Promise.withResolvers();
  stack.intercept((each) => (each.function === 'me' ? (entered.resolve(), mayLeave.promise) : undefined));
  const occupant = call('/api/me');
  await entered.promise;
  await fetch(uploadUrl, { method: 'PUT', headers, body: 'a' });
  const throttled = await call('/api/health');

  expect([throttled.status, await throttled.json()]).toEqual([503, { message: 'Service Unavailable' }]);
  expect(stack.events.seen.filter(({ source }) => source === 's3')).toHaveLength(1);

  mayLeave.resolve();
  expect((await occupant).status).toBe(200);
  await stack.settle();
  expect(await (await call(`/api/uploads/${uploadId}`)).json()).toMatchObject({ status: 'ready' });
  expect(stack.invocations).toEqual({ running: 0, peak: 1, throttled: 1 });
});
