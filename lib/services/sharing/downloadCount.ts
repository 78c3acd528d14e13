import { LIFETIMES_MS, LIMITS } from '../../contract/limits.ts';
import type { Visitor } from '../../model/principals.ts';
import type { CountedDownload } from '../../model/sharing.ts';
import { assertDownloadsLeft } from '../../rules/access.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { sha256Hex } from '../../rules/secrets/ids.ts';
import { countDownload, tallyDownload } from '../../store/counters.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import { dryRun, transact } from '../../store/transact.ts';
import { UnitOfWork } from '../../store/unitOfWork.ts';
import { overwrite, replace } from '../../store/write.ts';
import { type OpenedFile, openFile } from '../files/head.ts';
import { logError } from '../log.ts';

type Downloader = Visitor & { readonly wantsRange: boolean };

/** Runs the part of an answer that hands out bytes or a URL. */
export type HandOut = <Result>(fetch: () => Promise<Result>) => Promise<Result>;

export const uncounted: HandOut = (fetch) => fetch();

function tallied(fileId: string): HandOut {
  return (fetch) => {
    const tally = tallyDownload(fileId).catch((error: unknown) =>
      logError('A download went uncounted', error),
    );
    return fetch().finally(() => tally);
  };
}

/** Pays for a download of a limited link, unless it only continues one that was counted. */
async function spend(work: UnitOfWork, opened: OpenedFile, versionId: string, by: Downloader): Promise<void> {
  const { fileId } = opened.file;
  if (opened.downloadLimit === null) return;
  const isResumable = opened.latest.size > LIMITS.inlineBytes;
  const downloadHash = sha256Hex(`${versionId} ${by.address}`);
  const earlier =
    isResumable && by.wantsRange ? await get(keys.countedDownload(fileId, downloadHash), work) : undefined;
  if (earlier && !hasExpired(earlier.expiresAtMs, opened.nowMs)) return;
  assertDownloadsLeft(opened);
  work.add(countDownload(fileId, opened.downloadLimit));

  const expiresAtMs = opened.nowMs + LIFETIMES_MS.countedDownload;
  const counted: CountedDownload = { kind: 'countedDownload', fileId, downloadHash, expiresAtMs };
  // Of ranges that come at once, one is counted, and the others find its record when they try again.
  if (isResumable) work.add(by.wantsRange ? replace(earlier, counted) : overwrite(counted));
}

/** Refuses a guest whose link is used up. Under a limit the count comes last, so that a failure spends nothing. */
export async function admitDownload(opened: OpenedFile, by: Downloader): Promise<HandOut> {
  const { file, latest, role } = opened;
  if (role !== 'GUEST') return uncounted;
  if (opened.downloadLimit === null) return tallied(file.fileId);

  const first = new UnitOfWork();
  const pay = async (work: UnitOfWork): Promise<void> =>
    spend(work, work === first ? opened : await openFile(file.fileId, by, 'read'), latest.versionId, by);
  await dryRun(pay, first);
  return async (fetch) => {
    const result = await fetch();
    await transact(pay, first);
    return result;
  };
}
