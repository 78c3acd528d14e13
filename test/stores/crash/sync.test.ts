import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { credentials, makeFolder, region, removeFolder } from '../support.ts';
import { s3Client, tableClients, tableDefinition } from '../support.ts';

// No test can cut the power, so this one watches the system calls.
const canTrace = spawnSync('strace', ['true']).status === 0;

const STEPS = {
  table: /f(data)?sync\(.*\/dynamodb\/\d+\.log>/,
  index: /f(data)?sync\(.*\/s3\/index\/\d+\.log>/,
  bytes: /fsync\(.*\/s3\/blobs\/[\w-]+>/,
  folder: /fsync\(.*\/s3\/blobs>/,
  answer: /"HTTP\/1.1 200/,
};

/** What the stores synced and answered for one item and one object, in order. */
async function traceWrites(options) {
  const dataDir = await makeFolder();
  onTestFinished(() => removeFolder(dataDir));
  const log = join(dataDir, 'trace');
  const child = fork(
    join(import.meta.dirname, 'serve.ts'),
    [JSON.stringify({ dataDir, credentials, region, ...options })],
    {
      execPath: 'strace',
      execArgv: ['-fy', '-e', 'trace=fsync,fdatasync,write,writev', '-o', log, process.execPath],
    },
  );
  const exited = once(child, 'exit');
  try {
    const [endpoints] = await once(child, 'message');
    const s3 = s3Client(endpoints.s3);
    const { dynamoDb, documents } = tableClients(endpoints.dynamoDb);
    await s3.createBucket({ Bucket: 'synced' });
    await dynamoDb.createTable(tableDefinition('synced'));
    await documents.put({ TableName: 'synced', Item: { pk: 'a', sk: 'b' } });
    await s3.putObject({ Bucket: 'synced', Key: 'a', Body: 'bytes' });
  } finally {
    child.disconnect();
    await exited;
  }
  const steps = (await readFile(log, 'utf8'))
    .split('\n')
    .flatMap((line) => Object.keys(STEPS).filter((step) => STEPS[step].test(line)));
  const [, , item, object] = steps.join(' ').split(/(?<=answer) /);
  return { item, object };
}

it.runIf(canTrace)(
  'syncs a write before it answers, and bytes before the record that names them',
  async () => {
    expect(await traceWrites({})).toEqual({
      item: 'table answer',
      object: 'index bytes folder index answer',
    });
  },
);

it.runIf(canTrace)('syncs no write when that is turned off', async () => {
  expect(await traceWrites({ sync: false })).toEqual({ item: 'answer', object: 'answer' });
});
