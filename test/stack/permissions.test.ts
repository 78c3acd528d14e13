import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { GRANTS } from '../../lib/stack/grants.ts';
import { iamRequestsOf } from '../support/iamRequests.ts';
import { audit, grantsIn } from '../support/permissions.ts';
import { reachablePermissions } from '../support/reachableCalls.ts';
import { startStack } from '../support/stack.ts';
import { EVERY_OPTION, templateFor } from '../support/templates.ts';

const entriesOf = (calls) =>
  calls.flatMap((call) => iamRequestsOf(call).map((request) => ({ function: call.function, request })));

// The audit sees only the paths that tests take; this covers the rare ones too.
it('grants each function what its code can call, and no more', async () => {
  const sorted = (table) =>
    Object.fromEntries(Object.entries(table).map(([name, list]) => [name, list.toSorted().join(' ')]));

  expect(sorted(GRANTS)).toEqual(sorted(await reachablePermissions()));
});

describe('the audit of a presigned upload', () => {
  let stack;
  let template;
  let entries;
  beforeAll(async () => {
    [stack, template] = await Promise.all([startStack(), templateFor(EVERY_OPTION)]);
    const { calls } = stack.intercept();
    const started = await fetch(`${stack.url}/api/files/upload`, {
      method: 'POST',
      headers: { authorization: `Bearer ${stack.adminToken}`, 'content-type': 'application/json' },
      body: JSON.stringify({ filename: 'notes.txt', size: 5 }),
    });
    const { uploadUrl, headers } = await started.json();
    await fetch(uploadUrl, { method: 'PUT', headers, body: 'hello' });
    await stack.settle();
    entries = entriesOf(calls);
  });
  afterAll(() => stack.stop());

  it('passes with the roles as they are', async () => {
    expect((await audit(template, entries)).denied).toEqual([]);
  });

  it.each([
    ['upload', 's3:PutObject', 'bucket/uploads/key', 'used only through a presigned URL'],
    ['validate', 's3:GetObject', 'bucket/uploads/key', 'used directly'],
    ['validate', 'dynamodb:PutItem', 'table/Table', 'used inside a transaction'],
  ])('fails once %s loses %s on %s, %s', async (name, action, resource) => {
    const grants = grantsIn(template).filter(
      (grant) => grant.function !== name || grant.statement.Action !== action,
    );

    const { denied } = await audit(template, entries, grants);

    expect(new Set(denied)).toEqual(new Set([`${name}: ${action} on ${resource}`]));
  });

  it('names the functions that did not run', async () => {
    const { neverRan } = await audit(template, entries);

    expect(neverRan).toContain('revert');
    expect(neverRan).not.toContain('validate');
  });

  it.each([
    [
      'an index that is not granted',
      'dynamodb:Query on table/Table/index/due',
      { service: 'dynamodb', operation: 'Query', input: { IndexName: 'due' } },
    ],
    [
      'a missing key without ListBucket',
      's3:ListBucket on bucket',
      { service: 's3', operation: 'HeadObject', input: { Key: 'forms/a' }, status: 404 },
    ],
    [
      'ListParts',
      's3:ListMultipartUploadParts on bucket/uploads/key',
      { service: 's3', operation: 'ListParts', input: { Key: 'uploads/a' } },
    ],
    [
      'another parameter',
      'ssm:GetParameter on parameter/other/secret',
      { service: 'ssm', operation: 'GetParameter', input: { Name: 'secret' } },
    ],
  ])('denies %s', async (_, denial, call) => {
    const { denied } = await audit(template, entriesOf([{ function: 'listFiles', ...call }]));

    expect(denied).toContain(`listFiles: ${denial}`);
  });
});
