import { TransactWriteCommand } from '@aws-sdk/lib-dynamodb';
import { beforeAll, expect, it } from 'vitest';
import { useApi } from '../support/api.ts';
import { makeFolder, paths, store, trash } from '../support/folders.ts';
import { body, BROWSER, data, inTurn, range } from '../support/http.ts';

const api = useApi();
const TRASHED = 2500;
let folder;

beforeAll(async () => {
  const { admin, stack } = api;
  folder = await makeFolder(admin, { visibility: 'PUBLIC' });
  await trash(admin, await store(admin, folder, 'b/secret'));
  const row = (await stack.scanTable()).find(({ kind }) => kind === 'entry');
  // Copies of one real row, since so many uploads would take a minute.
  const copy = (number) => ({
    Put: { TableName: stack.tableName, Item: { ...row, sk: `${row.sk}${number}` } },
  });
  await inTurn(TRASHED / 100, (round) =>
    stack.clients.documents.send(
      new TransactWriteCommand({ TransactItems: range(100, round * 100).map(copy) }),
    ),
  );
  await store(admin, folder, 'z.txt');
});

const firstPage = () => body(api.anonymous.get(`${folder.route}/files?limit=1`));

it("ends a guest's page after a thousand hidden rows, with a cursor that names none of them", async () => {
  const { calls, stop } = api.stack.intercept();
  const page = await firstPage().finally(stop);

  const limits = calls.filter(({ operation }) => operation === 'Query').map(({ input }) => input.Limit);
  // DynamoDB ends a query at 1 MB, which may leave a few of the thousand to another.
  expect(limits.slice(0, 2)).toEqual([2, 998]);
  expect(limits.slice(2).reduce((sum, limit) => sum + limit, 0)).toBeLessThan(200);
  expect(page.data).toEqual([]);
  const cursor = Buffer.from(page.pagination.nextCursor, 'base64url').toString();
  expect(cursor + Buffer.from(cursor, 'base64url').toString()).not.toContain('secret');
});

it.each([{ limit: 1 }, { delimiter: '/' }, { q: 'z' }])('still gives every file with %o', async (query) => {
  expect(await paths(api.anonymous, folder, query)).toEqual(['z.txt']);
});

it('goes on from a cursor that is older than a change to the folder', async () => {
  const { nextCursor: cursor } = (await firstPage()).pagination;
  await data(api.admin.patch(folder.route, { name: 'renamed' }));
  expect(await paths(api.anonymous, folder, { cursor })).toEqual(['z.txt']);
});

it('does not tell a browser that the folder is empty', async () => {
  const { text } = await api.anonymous.get(folder.url, BROWSER);
  expect(text).toContain('More files');
  expect(text).not.toMatch(/no files|0 files/);
});
