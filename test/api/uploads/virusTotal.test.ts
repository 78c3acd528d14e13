import { randomUUID } from 'node:crypto';
import { describe, expect, it, onTestFinished } from 'vitest';
import { sha256 } from '../../fixtures/bytes.ts';
import { DAY, usage, useApi } from '../support/api.ts';
import { body, refusal } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import { openUpload, postForm, upload } from '../support/uploads.ts';
import { API_KEY, failure, KEY_PARAMETER, report, useVirusTotal } from '../support/virusTotal.ts';
import { accepted, EVERY_WAY, leavesNothing } from '../support/ways.ts';

const virusTotal = useVirusTotal();
const COUNTS = { malicious: 0, suspicious: 0, undetected: 62, harmless: 0, timeout: 0 };
const CLEAN = report(COUNTS);
const MALICIOUS = report({ ...COUNTS, malicious: 58, undetected: 4 });
const OUTAGE = failure(503, 'TransientError');

/** A file of unique text that VirusTotal answers for in this way. */
function fileThatGets(answer) {
  const bytes = `sample ${randomUUID()}`;
  if (answer) virusTotal.answers.set(sha256(bytes), answer);
  return { bytes };
}

describe('with the key in a variable', () => {
  const api = useApi(() => ({
    env: { VIRUSTOTAL_ENDPOINT_URL: virusTotal.url, VIRUSTOTAL_API_KEY: API_KEY },
  }));

  it('sends the hash and nothing else', async () => {
    const before = virusTotal.requests.length;
    const version = await upload(api.admin, fileThatGets(CLEAN));
    const lookUp = { method: 'GET', url: `/api/v3/files/${version.sha256}`, content: '' };
    expect(virusTotal.requests.slice(before)).toEqual([lookUp]);
  });

  it.each([
    ['a report with no detection', 'clean', CLEAN],
    ['a hash never seen', 'unknown', undefined],
    ['a file that no engine has looked at', 'unknown', report({ ...COUNTS, undetected: 0 })],
    ['a spent quota', 'unavailable', failure(429, 'QuotaExceededError')],
    ['a refused key', 'unavailable', failure(401, 'WrongCredentialsError')],
    ['an outage', 'unavailable', OUTAGE],
    ['a page that is not JSON', 'unavailable', (response) => response.end('<html>')],
    ['a dropped connection', 'unavailable', (response) => response.destroy()],
    ['an answer that never ends', 'unavailable', (response) => response.write('{')],
  ])('records %s as %s', async (_, scan, answer) => {
    expect(await upload(api.admin, fileThatGets(answer))).toMatchObject({ scan });
  });

  it("shows the result in the file's metadata, and keeps it through a revert", async () => {
    const version = await upload(api.admin, fileThatGets(CLEAN));
    await body(api.admin.post(`${uploads.versionPath(version)}/revert`));
    expect(await uploads.metadata(api.admin, version.fileId)).toMatchObject({ scan: 'clean' });
  });

  it('keeps the key out of the logs', async () => {
    await upload(api.admin, fileThatGets(OUTAGE));
    expect(api.stack.logs().join('\n')).not.toContain(API_KEY);
  });
});

describe('with the key in SSM, refusing what it cannot scan', () => {
  const api = useApi(() => ({
    movableClock: true,
    settings: { virusTotal: { keyParameter: KEY_PARAMETER, refuseUnscanned: true } },
    env: { VIRUSTOTAL_ENDPOINT_URL: virusTotal.url, AWS_ENDPOINT_URL_SSM: virusTotal.url },
  }));

  it.each(EVERY_WAY)('refuses malware by %s, and takes clean and unknown files', async (_, way) => {
    await leavesNothing(api, async (user) => {
      expect(await way(user, fileThatGets(MALICIOUS))).toMatchObject({ status: 422, code: 'MALWARE' });
    });
    const user = await api.newUser();
    expect(await accepted(way, user, fileThatGets(CLEAN))).toMatchObject({ scan: 'clean' });
    expect(await accepted(way, user, fileThatGets())).toMatchObject({ scan: 'unknown' });
  });

  it('refuses a form during an outage', () =>
    leavesNothing(api, (user) => refusal(postForm(user, fileThatGets(OUTAGE)), 503, 'SCAN_UNAVAILABLE')));

  describe('an upload that has arrived during an outage', () => {
    async function waiting(way = 'presigned') {
      const user = await api.newUser();
      const file = fileThatGets(OUTAGE);
      const open = await (way === 'presigned' ? openUpload : uploads.openChunks)(user, file);
      const parts = await (way === 'presigned' ? body(uploads.put(open, open.bytes)) : open.putAll());
      const complete = () => (way === 'presigned' ? uploads.complete(user, open) : open.complete(parts));
      await refusal(complete(), 503, 'SCAN_UNAVAILABLE');
      await api.stack.settle();
      return { user, open, complete, answer: (answer) => virusTotal.answers.set(sha256(file.bytes), answer) };
    }

    it.each(['presigned', 'chunked'])(
      'waits, %s, and is finished by prune without being read again',
      async (way) => {
        const { user, open, answer } = await waiting(way);
        api.stack.advanceClock(DAY);
        await api.stack.runSchedule();
        expect(await body(user.get('/api/files'))).toEqual([]);
        expect(await body(user.get('/api/uploads'))).toMatchObject([
          { uploadId: open.uploadId, awaitsScan: true },
        ]);

        answer(CLEAN);
        const { calls, stop } = api.stack.intercept();
        await api.stack.runSchedule().finally(stop);

        expect(await uploads.uploadStatus(user, open)).toMatchObject({ result: { scan: 'clean' } });
        expect(calls.map(({ operation }) => operation)).not.toContain('GetObject');
      },
    );

    it.each(['presigned', 'chunked'])('gets its verdict, %s, from a later complete', async (way) => {
      const { complete, answer } = await waiting(way);
      answer(MALICIOUS);
      await refusal(complete(), 422, 'MALWARE');
    });

    it('ends with that reason after a week', async () => {
      const { user, open } = await waiting();
      api.stack.advanceClock(7 * DAY + 1000);

      await api.stack.runSchedule();

      expect((await uploads.uploadStatus(user, open)).error).toMatchObject({ code: 'SCAN_UNAVAILABLE' });
      expect(await usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
    });
  });

  it.each([
    ['complete', (user, ticket) => uploads.complete(user, ticket)],
    ["an admin's prune", () => api.prune()],
    ['the scheduled prune', () => api.stack.runSchedule()],
  ])('scans an upload that %s validates', async (_, validate) => {
    api.stack.events.drop('s3');
    onTestFinished(() => api.stack.events.release('s3'));
    const user = await api.newUser();
    const ticket = await openUpload(user, fileThatGets(MALICIOUS));
    await body(uploads.put(ticket, ticket.bytes));
    api.stack.advanceClock(15 * 60_000);
    await validate(user, ticket);
    expect((await uploads.verdict(user, ticket)).error).toMatchObject({ code: 'MALWARE' });
  });
});
