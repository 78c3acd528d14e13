import { expect, test } from 'vitest';
import { setUp, SIZES } from '../client/setUp.ts';
import { openTerminal, typing } from './terminal.ts';
import { codesOf, makeFolder, readTree, storedPaths, writeTree } from './trees.ts';

const { stack, proxy, newUser, clientFor } = await setUp();

async function signedIn() {
  const user = await newUser();
  return { ...user, ...openTerminal({ STRATA_URL: stack.url, STRATA_TOKEN: user.token }) };
}

test("a folder's link is pulled with no login, until it is closed", async () => {
  const owner = await signedIn();
  const guest = openTerminal();
  const { ids } = await makeFolder(owner.client, 'trip', { 'a/b.txt': 'b', 'c.txt': 'c', locked: 'x' });
  await owner.client.updateFile(ids.locked, { password: 'own' });
  expect((await owner.strata(['share', 'trip', '--max-downloads', '1'])).code).toBe(2);

  const shared = await owner.strata(['share', 'trip', '--password', 'piñata', '--link-expires', '7d']);

  const link = shared.stdout.trim();
  expect(shared.stderr).toMatch(/with a password.*The link ends on.*leaves out.*\n {2}locked\n$/s);
  expect((await guest.strata(['pull', link, 'copy'])).code).toBe(3);
  expect((await guest.strata(['download', link])).stderr).toContain('strata pull');
  expect((await guest.strata(['pull', link, 'copy'], typing('piñata'))).code).toBe(0);
  expect(readTree(guest.at('copy'))).toEqual({ 'a/b.txt': 'b', 'c.txt': 'c' });
  expect((await owner.strata(['share', 'trip/c.txt', '--private'])).stderr).toContain(
    "folder's link is open",
  );

  await owner.json(['share', link, '--private']);
  expect((await guest.strata(['pull', link, 'later', '--password', 'piñata'])).code).toBe(4);
});

test("a guest's pull goes on past a page that is empty", async () => {
  const { client } = await newUser();
  const guest = openTerminal();
  const { folderId } = await makeFolder(client, 'trip', { a: 'a', b: 'b' });
  await client.updateFolder(folderId, { visibility: 'PUBLIC' });
  const { nextCursor } = await clientFor().listEntries(folderId, { limit: 1 });
  proxy.fail(/^GET .*urls=true/, {
    answer: 200,
    body: JSON.stringify({ data: [], pagination: { nextCursor } }),
  });

  await guest.json(['pull', `${proxy.url}/f/${folderId}`, 'copy']);

  expect(readTree(guest.at('copy'))).toEqual({ b: 'b' });
});

test('an editor of one file can use it, and is told nothing of its folder', async () => {
  const { client } = await newUser();
  const editor = await signedIn();
  const { ids } = await makeFolder(client, 'layoffs', { 'march/a.txt': 'one' });
  const fileId = ids['march/a.txt'];
  await client.setCollaborator(fileId, editor.username, 'EDITOR');

  await editor.json(['upload', '--to', fileId], { input: 'two' });

  expect((await editor.strata(['download', fileId, '-o', '-'])).stdout).toBe('two');
  for (const command of [
    ['info', fileId],
    ['ls', '--shared'],
  ]) {
    const { stdout } = await editor.strata(command);
    expect(stdout).toContain('a.txt');
    expect(stdout).not.toMatch(/layoffs|march|null/);
  }
});

test('several files get one link, which drops no protection and takes nothing from a folder', async () => {
  const owner = await signedIn();
  const guest = openTerminal();
  const { client } = owner;
  const work = await makeFolder(client, 'work', { 'a.txt': 'in a folder' });
  const { expiresAt } = await client.updateFile(work.ids['a.txt'], { expires: '1d' });
  await client.upload(new File(['loose'], 'a.txt'));
  await client.upload(new File(['secret'], 'b.txt'), { password: 'own' });

  const { exitCode, id, url, name, leftOut } = await owner.report([
    'share',
    'work/a.txt',
    'a.txt',
    'b.txt',
    '--name',
    'work',
  ]);

  expect({ exitCode, name, leftOut }).toMatchObject({
    exitCode: 5,
    name: 'work (2)',
    leftOut: [{ name: 'b.txt' }],
  });
  await guest.json(['pull', url, 'copy']);
  expect(readTree(guest.at('copy'))).toEqual({ 'a.txt': 'in a folder', 'a (2).txt': 'loose' });
  expect(await storedPaths(client, work.folderId)).toEqual(['a.txt']);
  const [, copy] = (await client.listEntries(id)).items;
  expect(await client.getMetadata(copy.id)).toMatchObject({ name: 'a.txt', expiresAt });
});

test('a request takes files from someone with no login, and shows who sent them', async () => {
  const owner = await signedIn();
  const sender = openTerminal();
  writeTree(sender.dir, {
    'scan.txt': 'scan',
    'run.bat': 'no',
    'large.bin': Buffer.alloc(SIZES.presigned, 1),
  });
  const link = (await owner.strata(['request', 'inbox', '--max-files', '2'])).stdout.trim();

  const report = await sender.report(['send', link, 'scan.txt', 'run.bat', 'large.bin', '--from', 'Zoë']);

  expect([report.sent, codesOf(report)]).toEqual([2, { 'run.bat': 'TYPE_DENIED' }]);
  expect((await owner.strata(['ls', 'inbox/'])).stdout).toMatch(/scan\.txt +Zoë/);
  const [request] = await owner.json(['requests']);
  expect(request).toMatchObject({ url: link, title: 'inbox', files: 2, maxFiles: 2 });
  await owner.json(['requests', '--close', request.id]);
  expect((await sender.strata(['send', link, 'scan.txt'])).code).toBe(4);
});

test("the client resumes a sender's large upload by its id", async () => {
  const { client } = await newUser();
  const { folderId } = await makeFolder(client, 'inbox');
  const sender = clientFor((await client.createRequest({ folderId, title: 'Video' })).token);
  const file = new File([Buffer.alloc(SIZES.chunked, 7)], 'video.bin');
  const stop = new AbortController();
  let resumeUploadId;
  const onResumable = (uploadId) => {
    resumeUploadId = uploadId;
    stop.abort();
  };
  await expect(
    sender.upload(file, { signal: stop.signal, keepPartsOnAbort: true, onResumable }),
  ).rejects.toMatchObject({ name: 'AbortError' });

  const { fileId } = await sender.upload(file, { resumeUploadId });

  expect(await sender.upload(file, { resumeUploadId })).toMatchObject({ fileId });
  expect(await storedPaths(client, folderId)).toEqual(['video.bin']);
  expect(await sender.requestTerms()).toMatchObject({ filesLeft: 99 });
});
