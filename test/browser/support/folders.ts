import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { paginate } from '../../../lib/client/node.ts';
import { storedBytes } from './steps.ts';

/** A new user with one folder. `files` maps paths to text. */
export async function newFolder(site, files = {}, name = 'Work') {
  const owner = await site.newUser();
  const { id: folderId } = await owner.api.createFolder({ name });
  const entries = () => Array.fromAsync(paginate((cursor) => owner.api.listEntries(folderId, { cursor })));
  const folder = {
    owner,
    folderId,
    entries,
    /** The files' ids, by path. */
    ids: {},
    async put(added, options = {}) {
      for (const [at, text] of Object.entries(added)) {
        const content = new File([text], path.posix.basename(at));
        folder.ids[at] = (await owner.api.upload(content, { folderId, path: at, ...options })).fileId;
      }
    },
    putMany(count) {
      const upload = (_, index) =>
        owner.api.upload(new File(['x'], 'x'), { folderId, path: `${index}.txt`, batch: true });
      return Promise.all(Array.from({ length: count }, upload));
    },
    /** Does `work` within a snapshot, as the command does. */
    async push(work, name = undefined) {
      const { id } = await owner.api.createSnapshot(folderId, { begin: true, machine: 'laptop', name });
      await work();
      return owner.api.updateSnapshot(folderId, id, { finish: true });
    },
    move: (from, to) => owner.api.updateFile(folder.ids[from], { folderId, path: to }),
    paths: async () => (await entries()).map((entry) => entry.path),
    async contents() {
      const read = async (entry) => [entry.path, String(await storedBytes(owner, entry.id))];
      return Object.fromEntries(await Promise.all((await entries()).map(read)));
    },
    open: (view = '', options = {}) =>
      site.open(`/#/folders/${folderId}${view}`, { user: owner, ...options }),
    async newCollaborator(role) {
      const user = await site.newUser();
      await owner.api.setFolderCollaborator(folderId, user.username, role);
      return user;
    },
  };
  await folder.put(files);
  return folder;
}

/** A directory on disk, which lasts as long as the test. */
export async function newDirectory(name, files) {
  const parent = await mkdtemp(path.join(tmpdir(), 'strata-drop-'));
  onTestFinished(() => rm(parent, { recursive: true }));
  const root = path.join(parent, name);
  await mkdir(root);
  for (const [at, text] of Object.entries(files)) {
    await mkdir(path.dirname(path.join(root, at)), { recursive: true });
    await writeFile(path.join(root, at), text);
  }
  return root;
}

/** A drop from outside the browser, as only such a one can carry a directory. */
export async function dropFromDisk(page, ...files) {
  const input = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await input.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
}
