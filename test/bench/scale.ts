import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { DAY_MS } from '../../lib/contract/limits.ts';
import { alternate, compared, inFigures, type Row, timed } from './measure.ts';
import type { Plan } from './plan.ts';
import { seedFiles, seedSpans, seedVersions, uploadSpecimen } from './seed.ts';
import { type BenchStack, startBenchStack } from './stack.ts';

const PAGE = 100;
const DUE_FILES = 100;
const DUE_LIFE_MS = 1500;

const inFuture = (ms: number) => new Date(Date.now() + ms).toISOString();

const reading = (stack: BenchStack, route: string) => () =>
  timed(async () => (await stack.call('GET', route)).arrayBuffer());

const pruning = (stack: BenchStack) => async () => {
  for (let count = 0; count < DUE_FILES; count++) {
    await stack.client.upload(new Blob([randomUUID()]), {
      filename: 'due.txt',
      expiresAt: inFuture(DUE_LIFE_MS),
    });
  }
  await sleep(DUE_LIFE_MS);
  let report;
  const ms = await timed(async () => (report = await (await stack.call('POST', '/api/admin/prune')).json()));
  if (report.versions !== DUE_FILES) throw new Error(`Prune removed ${report.versions} versions.`);
  await stack.settle();
  return ms;
};

/** Gives the routes to time. The folder's first page is of real uploads, all of which have changed since `at`. */
async function fill(stack: BenchStack, total: number): Promise<Record<string, string>> {
  const { id: folderId } = await stack.client.createFolder({ name: 'many' });
  // They expire one day, so that all of them are in the index that prune reads.
  const specimen = await uploadSpecimen(stack, {
    folderId,
    path: 'specimen.txt',
    expiresAt: inFuture(30 * DAY_MS),
  });
  await seedFiles(stack, specimen, total - PAGE);
  const writePage = async () => {
    for (let count = 0; count < PAGE; count++)
      await stack.client.upload(new Blob([randomUUID()]), {
        filename: 'a.txt',
        folderId,
        path: `changed/${count}.txt`,
      });
  };
  await writePage();
  const at = inFuture(0);
  await writePage();
  await stack.settle();

  const page = `/api/folders/${folderId}/files?limit=${PAGE}`;
  const { data } = await (await stack.call('GET', `${page}&at=${at}`)).json();
  if (
    data.filter(({ path, versionNumber }) => path.startsWith('changed/') && versionNumber === 1).length !==
    PAGE
  )
    throw new Error('The folder was not listed as it had been.');
  return {
    'the list': `/api/files?limit=${PAGE}`,
    'a folder': page,
    'a folder as it was': `${page}&at=${at}`,
    "a folder's log": `/api/folders/${folderId}/changes?limit=${PAGE}`,
  };
}

export async function* manyFiles({ manyFiles: total, smallRounds, pruneRounds }: Plan): AsyncGenerator<Row> {
  await using large = await startBenchStack();
  await using small = await startBenchStack();
  const [inLarge, inSmall] = await Promise.all([fill(large, total), fill(small, 1000)]);
  const row = (work: string, [largeMs, smallMs]: number[]) =>
    compared(`${work} among ${inFigures(total)} files`, largeMs, '1,000 files', smallMs, 1.2);

  for (const what of Object.keys(inLarge)) {
    const contenders = [reading(large, inLarge[what]), reading(small, inSmall[what])];
    yield row(`A page of ${what}, ${PAGE}`, await alternate(contenders, ...smallRounds));
  }
  if (pruneRounds > 0)
    yield row(`Prune of ${DUE_FILES} due`, await alternate([large, small].map(pruning), pruneRounds));
}

export async function* manyVersions(): AsyncGenerator<Row> {
  await using stack = await startBenchStack();
  const specimen = await uploadSpecimen(stack);
  await seedVersions(stack, specimen, 10_000);
  const single = await stack.client.upload(new Blob(['only one']), { filename: 'single.txt' });
  const contenders = [specimen.file, single].map(({ fileId }) => reading(stack, `/api/files/${fileId}`));
  const [manyMs, oneMs] = await alternate(contenders, 201, 50);
  yield compared(
    'Latest download with 10,000 versions, the newer half expired',
    manyMs,
    'one version',
    oneMs,
    1.2,
  );
}

/** A folder of one much-changed file, and the route of its list half-way through those changes. */
async function fillBusy(stack: BenchStack, total: number): Promise<string> {
  const { id: folderId } = await stack.client.createFolder({ name: 'busy' });
  const specimen = await uploadSpecimen(stack, { folderId, path: 'a.txt' });
  await seedSpans(stack, specimen, total);
  const route = `/api/folders/${folderId}/files?limit=${PAGE}&at=${new Date(specimen.span.fromMs - total / 2).toISOString()}`;
  const { data, complete } = await (await stack.call('GET', route)).json();
  if (data.length !== 1 || !complete) throw new Error('The folder was not listed as it had been.');
  return route;
}

export async function* manySpans({ smallRounds }: Plan): AsyncGenerator<Row> {
  await using large = await startBenchStack();
  await using small = await startBenchStack();
  const contenders = [
    reading(large, await fillBusy(large, 10_000)),
    reading(small, await fillBusy(small, 1000)),
  ];
  const [largeMs, smallMs] = await alternate(contenders, ...smallRounds);
  yield compared(
    'A folder as it was, amid 10,000 changes of one file',
    largeMs,
    '1,000 changes',
    smallMs,
    1.2,
  );
}
