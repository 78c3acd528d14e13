import type { RetentionReport } from '../../contract/admin/responses.ts';
import { ApiError } from '../../contract/errors.ts';
import type { PageQuery } from '../../contract/paging.ts';
import type { Version } from '../../model/files.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { decodeCursor, encodeCursor } from '../../rules/paging.ts';
import { naturalEnd } from '../../rules/retention.ts';
import { isLive } from '../../rules/timeline.ts';
import { keys } from '../../store/keys.ts';
import { get, getMany, SCAN_POSITION, scanPosition, scanSlice } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { settings } from '../config.ts';
import { type NewExpiry, setExpiries } from '../files/expiry.ts';

const DEFAULT_BATCH = 500;

/** Each version takes two of a transaction's 100 writes, and the head with its guards and history up to 46. */
const VERSIONS_PER_COMMIT = 27;

/** Splits a scan's versions into runs of one file, keeping their order so that any run's end is a position. */
function inRuns(versions: readonly Version[]): Version[][] {
  const runs: Version[][] = [];
  for (const version of versions) {
    const run = runs.at(-1);
    if (run?.[0]?.fileId === version.fileId && run.length < VERSIONS_PER_COMMIT) run.push(version);
    else runs.push([version]);
  }
  return runs;
}

/** Reads the run again, since its owner may have set an expiry after the scan. */
function giveExpiries(run: readonly Version[], fileId: string, dryRun: boolean): Promise<NewExpiry[]> {
  return transact(async (work) => {
    const file = await get(keys.file(fileId));
    // A file that has an expiry of its own was granted it, and its versions are not never-expiring.
    if (!file || !isLive(file, Date.now()) || file.expiresAtMs !== null) return [];
    const versions = (await getMany(run.map(({ versionNumber }) => keys.version(fileId, versionNumber))))
      .filter(({ expiresAtMs }) => expiresAtMs === null)
      .map((version) => ({ version, expiresAtMs: naturalEnd(version, settings().retention) }));
    if (!dryRun && versions.length > 0) await setExpiries(work, file, file, versions);
    return versions;
  });
}

export async function applyRetention(
  { dryRun = true, cursor, limit = DEFAULT_BATCH }: PageQuery & { readonly dryRun?: boolean },
  deadlineMs: number,
): Promise<RetentionReport> {
  if (!dryRun && !settings().retention.enforce) {
    throw new ApiError(
      'RETENTION_NOT_ENFORCED',
      'Deploy with the setting retention.enforce first. A dry run needs no such step.',
    );
  }
  const { entities, next } = await scanSlice(cursor && decodeCursor(cursor, SCAN_POSITION), limit);
  const endless = entities
    .filter((entity) => entity.kind === 'version')
    .filter(({ expiresAtMs }) => expiresAtMs === null);
  const report = { dryRun, versions: 0, expireAtOnce: 0 };

  for (const run of inRuns(endless)) {
    const last = run.at(-1);
    if (!last) continue;
    const changed = await giveExpiries(run, last.fileId, dryRun);
    report.versions += changed.length;
    report.expireAtOnce += changed.filter(({ expiresAtMs }) => hasExpired(expiresAtMs, Date.now())).length;
    if (Date.now() >= deadlineMs) return { ...report, nextCursor: encodeCursor(scanPosition(last)) };
  }
  return { ...report, nextCursor: next === undefined ? null : encodeCursor(next) };
}
