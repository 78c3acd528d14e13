import { isDeepStrictEqual } from 'node:util';
import pMap from 'p-map';
import type { Entity } from '../../model/entity.ts';
import type { Version } from '../../model/files.ts';
import type { Folder } from '../../model/folders.ts';
import type { Span } from '../../model/history.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { isSupersededIn, type KeepPolicy, thinnableAt, thinnedWithout } from '../../rules/history/keep.ts';
import { hasJustMoved } from '../../rules/history/presence.ts';
import { isLive } from '../../rules/timeline.ts';
import { withoutBytes } from '../../rules/versions.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { get, getMany } from '../../store/read.ts';
import { transact, transactAll } from '../../store/transact.ts';
import { UnitOfWork } from '../../store/unitOfWork.ts';
import { erase, remove, replace, stillAbsent, stillUnchanged } from '../../store/write.ts';
import { deleteVersions, type Freed, keysOfHold, NOTHING_FREED, sumOfFreed } from '../content/release.ts';
import { findContenders } from '../files/contenders.ts';
import { saveFile } from '../files/save.ts';
import { spansOf } from '../history/spans.ts';
import { readPolicies } from '../history/state.ts';
/** So many files' spans are read at once. */
const CONCURRENCY = 16;

/** What becomes of a span that no kept time needs. */
export interface Verdict {
  readonly span: Span;
  readonly takesVersion: boolean;
  /** That version, unless it has gone already. */
  readonly version?: Stored<Version>;
}

/**
 * The spans among one file's `candidates` that can go. A version goes with its spans if it was made and superseded
 * here, no other span needs it, and no expiry can make it the latest. In that last case its last span stays
 * too, which is what brings a later review back to it.
 */
async function judgeFile(
  work: UnitOfWork,
  candidates: readonly Span[],
  isUnneeded: (span: Span) => boolean,
  nowMs: number,
): Promise<Verdict[]> {
  const [first] = candidates;
  const file = first && first.path !== null ? await get(keys.file(first.fileId), work) : undefined;
  if (!file) return candidates.map((span) => ({ span, takesVersion: false }));
  // One that is gone is about to be recorded or scrubbed.
  if (!isLive(file, nowMs) || hasJustMoved(file, nowMs)) return [];

  const needed = new Set<number>();
  const lastFromMs = new Map<number, number>();
  for await (const span of spansOf(file)) {
    const { versionNumber, fromMs } = span;
    if (!isUnneeded(span)) needed.add(versionNumber);
    lastFromMs.set(versionNumber, Math.max(fromMs, lastFromMs.get(versionNumber) ?? 0));
  }
  const contenders = new Set((await findContenders(file, nowMs)).map(({ versionNumber }) => versionNumber));
  const going = candidates.filter(
    ({ versionNumber, fromMs }) => !contenders.has(versionNumber) || fromMs !== lastFromMs.get(versionNumber),
  );
  const doomed = going.filter(
    ({ folderId, versionNumber }) =>
      !needed.has(versionNumber) &&
      !contenders.has(versionNumber) &&
      isSupersededIn(file, folderId, versionNumber),
  );
  const versions = await getMany(
    doomed.map(({ versionNumber }) => keys.version(file.fileId, versionNumber)),
    work,
  );
  return going.map((span) => ({
    span,
    takesVersion: doomed.includes(span),
    version: versions.find(({ versionNumber }) => versionNumber === span.versionNumber),
  }));
}

/** Judges some of a folder's spans. The heads are read first, so that a write on condition of one is right. */
export async function judgeSpans(
  work: UnitOfWork,
  spans: readonly Span[],
  policy: KeepPolicy,
  nowMs: number,
): Promise<Verdict[]> {
  const folderId = spans[0]?.folderId;
  const isUnneeded = (span: Span): boolean =>
    span.folderId === folderId && hasExpired(thinnableAt(span, policy), nowMs);
  const candidates = spans.filter(isUnneeded);
  const fileIds = [...new Set(candidates.map(({ fileId }) => fileId))];
  await getMany(fileIds.map(keys.file), work);
  const judge = (fileId: string): Promise<Verdict[]> =>
    judgeFile(
      work,
      candidates.filter((span) => span.fileId === fileId),
      isUnneeded,
      nowMs,
    );
  return (await pMap(fileIds, judge, { concurrency: CONCURRENCY })).flat();
}

async function deleteSpan(work: UnitOfWork, { span: listed, takesVersion }: Verdict): Promise<Freed> {
  const span = await get(keys.span(listed), work);
  if (!span || !isDeepStrictEqual(span.changeIds, listed.changeIds)) return NOTHING_FREED;
  work.add(
    remove(span),
    span.changeIds.map((id) => erase(keys.change(span.folderId, id))),
  );
  if (!takesVersion) return NOTHING_FREED;
  const key = keys.version(span.fileId, span.versionNumber);
  const [file, version] = await Promise.all([get(keys.file(span.fileId), work), get(key, work)]);
  // Once its span is gone, nothing would lead to a version that was only late in showing.
  if (!version) work.add(stillAbsent(key));
  if (!file || !version) return NOTHING_FREED;
  work.add(saveFile(file, withoutBytes(file, version.size)));
  return deleteVersions(work, file.owner, [version]);
}

/**
 * Deletes those of a folder's spans that can go, each in one transaction with its rows and its version. What
 * goes is put on record first, and each transaction is conditional on the folder's `keep` and on that record.
 */
export async function thinSpans(
  folder: Stored<Folder>,
  spans: readonly Span[],
  policy: KeepPolicy,
  nowMs: number,
): Promise<{ freed: Freed; left: Span[] }> {
  const { folderId } = folder;
  const going = (await judgeSpans(new UnitOfWork(), spans, policy, nowMs)).map(({ span }) => span);
  const left = spans.filter((span) => !going.includes(span));
  if (going.length === 0) return { freed: NOTHING_FREED, left };
  const isSame = (current: KeepPolicy | undefined): boolean =>
    isDeepStrictEqual(
      [current?.keep, current?.names, current?.shiftedEnds],
      [policy.keep, policy.names, policy.shiftedEnds],
    );
  await transact(async (work) => {
    const { policies, sources } = await readPolicies([folderId], work);
    const history = await get(keys.history(folderId), work);
    if (!history || !isSame(policies.get(folderId))) return;
    work.add(
      sources.map(stillUnchanged),
      replace(history, {
        ...history,
        thinned: thinnedWithout(going, folder, history.thinned, policy, nowMs),
      }),
    );
  });

  let verdicts: Verdict[] = [];
  const freed = await transactAll({
    changes: going,
    async prefetch(work, waiting) {
      verdicts = await judgeSpans(work, waiting, policy, nowMs);
      await getMany<Entity>(
        verdicts.flatMap(({ span, version }) => [keys.span(span), ...(version ? keysOfHold(version) : [])]),
        work,
      );
    },
    async decide(work, span) {
      const { policies, sources } = await readPolicies([folderId], work);
      const { beforeMs = 0 } = (await get(keys.history(folderId), work))?.thinned ?? {};
      const verdict = verdicts.find((each) => each.span === span);
      if (!verdict || !isSame(policies.get(folderId)) || !hasExpired(span.untilMs, beforeMs))
        return NOTHING_FREED;
      work.add(sources.map(stillUnchanged));
      return deleteSpan(work, verdict);
    },
  });
  return { freed: sumOfFreed(freed), left };
}
