import { randomBytes, randomInt } from 'node:crypto';
import { KB } from '../../lib/contract/limits.ts';
import { sha256Hex } from '../../lib/rules/secrets/ids.ts';
import { inMs, quantile, type Row } from './measure.ts';
import { type BenchStack, startBenchStack } from './stack.ts';

const CLIENTS = 64;
const USERS = 8;
const DURATION_MS = 60_000;
const MAX_STEPS_PER_CLIENT = 20_000;

/** One client with no retries. It remembers what it was told is stored. */
function createWorker(stack: BenchStack, token: string, tally) {
  const versions = [];
  async function call(method: string, route: string, body?: FormData | string) {
    const start = performance.now();
    const response = await fetch(stack.url + route, {
      method,
      body,
      headers: { authorization: `Bearer ${token}` },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    tally.latencies.push(performance.now() - start);
    if (!response.ok) tally[response.status >= 500 ? 'failed' : 'refused']++;
    return response.ok ? bytes : undefined;
  }
  const keep = (answer?: Buffer) => answer && versions.push(JSON.parse(answer.toString()));
  const anyVersion = () => versions[randomInt(versions.length)];
  const pathOf = ({ fileId, versionId }) => `/api/files/${fileId}/versions/${versionId}`;

  async function uploadForm(fileId = '') {
    const form = new FormData();
    form.append('file', new Blob([randomBytes(4 * KB)]), 'load.bin');
    form.append('fileId', fileId);
    keep(await call('POST', '/api/files/upload', form));
  }
  async function uploadPresigned() {
    const ticket = await call(
      'POST',
      '/api/files/upload',
      JSON.stringify({ filename: 'load.bin', size: 64 * KB }),
    );
    if (!ticket) return;
    const { uploadId, uploadUrl, headers } = JSON.parse(ticket.toString());
    await fetch(uploadUrl, { method: 'PUT', headers, body: randomBytes(64 * KB) });
    keep(await call('POST', `/api/uploads/${uploadId}/complete`));
  }
  async function download(version = anyVersion()) {
    const bytes = await call('GET', pathOf(version));
    if (!bytes || sha256Hex(bytes) !== version.sha256) tally.lost++;
  }
  const list = () => call('GET', '/api/files?limit=20');
  const steps = [
    ...[download, download, download, download, list, list],
    ...[uploadForm, () => uploadForm(anyVersion().fileId), uploadPresigned],
    async () => keep(await call('POST', `${pathOf(anyVersion())}/revert`)),
    () => call('DELETE', pathOf(versions.splice(randomInt(versions.length), 1)[0])),
  ];

  return {
    async work(untilMs: number) {
      for (let step = 0; step < MAX_STEPS_PER_CLIENT && performance.now() < untilMs; step++) {
        await (versions.length === 0 ? uploadForm() : steps[randomInt(steps.length)]());
      }
    },
    async verify() {
      for (const version of versions) await download(version);
      return versions.length;
    },
  };
}

export async function* load(): AsyncGenerator<Row> {
  await using stack = await startBenchStack();
  const tally = { latencies: [], failed: 0, refused: 0, lost: 0 };
  const tokens = [];
  for (let user = 0; user < USERS; user++) {
    tokens.push(
      (await (await stack.call('POST', '/api/admin/users', { username: `load${user}` })).json()).token,
    );
  }
  const workers = Array.from({ length: CLIENTS }, (_, index) =>
    createWorker(stack, tokens[index % USERS], tally),
  );

  const start = performance.now();
  await Promise.all(workers.map((worker) => worker.work(start + DURATION_MS)));
  const perSecond = Math.round((1000 * tally.latencies.length) / (performance.now() - start));
  const [p50, p99] = [0.5, 0.99].map((share) => inMs(quantile(tally.latencies, share)));
  const verified = (await Promise.all(workers.map((worker) => worker.verify()))).reduce(
    (sum, count) => sum + count,
  );
  yield {
    work: `${CLIENTS} clients of ${USERS} users, mixed work, 60 s`,
    ours: `${p50}; p99 ${p99}; ${perSecond} requests a second`,
    note: `${tally.failed} 5xx, ${tally.refused} 4xx; ${tally.lost} lost, with ${verified} versions read back`,
  };
}
