import type { RewindAction } from '../../contract/enums.ts';
import type { FileHead, FileSummary, Version } from '../../model/files.ts';
import type { User } from '../../model/principals.ts';
import { outlasts } from '../../rules/expiry.ts';
import { grantExpiry } from '../../rules/retention.ts';
import { isLive, isPurged } from '../../rules/timeline.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { settings } from '../config.ts';
import { findContenders, findLatest } from '../files/contenders.ts';
import type { PastFile } from '../history/past.ts';
import { stoodIn } from '../history/spans.ts';

// What a rewind has to do to a file. A dry run goes no further.

export interface Rewinding {
  readonly folderId: string;
  readonly owner: User;
  readonly atMs: number;
}

/** A file from then, unless it is erased. */
export type Wanted = Exclude<PastFile, { state: 'erased' }>;

export interface Step {
  /** The file that is to stand at the wanted place: the one from then, or its copy. None where a copy is to be made. */
  readonly file: Stored<FileHead> | undefined;
  readonly actions: readonly RewindAction[];
  /** Whether it comes to its path anew. */
  readonly arrives: boolean;
  readonly needsVersion: boolean;
}

/** Whether the file has the bytes of `then`, and no expiry will bring back other bytes that came after them. */
async function staysAs(file: FileSummary, then: Version, nowMs: number): Promise<boolean> {
  const latest = await findLatest(file, nowMs);
  if (latest?.sha256 !== then.sha256) return false;
  // Another copy would not be allowed to live longer.
  if (!outlasts(grantExpiry(null, latest, settings().retention), latest.expiresAtMs)) return true;
  const isOlder = ({ fileId, versionNumber }: Version): boolean =>
    fileId === then.fileId && versionNumber < then.versionNumber;
  return (await findContenders(file, nowMs)).every(
    (version) => isOlder(version) || version.sha256 === then.sha256,
  );
}

/** The file in the folder that stands for one which has left. One that stood there itself at the time cannot. */
async function findCopy(
  work: UnitOfWork,
  { folderId, atMs }: Rewinding,
  originalId: string,
): Promise<Stored<FileHead> | undefined> {
  const copy = await get(keys.copy(folderId, originalId), work);
  const file = copy && (await get(keys.file(copy.fileId), work));
  const folder = await get(keys.folder(folderId), work);
  const isHere =
    file?.place?.folderId === folderId && isLive(file, Date.now()) && !isPurged(file, folder, Date.now());
  return isHere && !(await stoodIn(file, folderId, atMs)) ? file : undefined;
}

/** Whether a file in use has a place in the folder as it was: its own, or that of the file which it is a copy of. */
export async function belongs(file: FileSummary, rewinding: Rewinding): Promise<boolean> {
  const { folderId, atMs } = rewinding;
  if (await stoodIn(file, folderId, atMs)) return true;
  if (file.copyOf === undefined) return false;
  const [original, copy] = await Promise.all([
    get(keys.file(file.copyOf)),
    get(keys.copy(folderId, file.copyOf)),
  ]);
  const hasLeft = original && isLive(original, Date.now()) && original.place?.folderId !== folderId;
  return hasLeft === true && copy?.fileId === file.fileId && stoodIn(original, folderId, atMs);
}

/** A file whose version from then is gone keeps its content, and only goes back to its path. */
export async function planStep(
  work: UnitOfWork,
  rewinding: Rewinding,
  wanted: Wanted,
  head: Stored<FileHead> | undefined,
): Promise<Step> {
  const nowMs = Date.now();
  const original = head && isLive(head, nowMs) ? head : undefined;
  const hasLeft = original && original.place?.folderId !== rewinding.folderId;
  const file = hasLeft ? await findCopy(work, rewinding, wanted.fileId) : original;
  const isMoved = file !== undefined && !file.trash && file.place?.path !== wanted.place.path;
  const moved = isMoved ? (['moved'] as const) : [];
  if (!original || wanted.state === 'unrecoverable')
    return { file, actions: [...moved, 'unrecoverable'], arrives: isMoved, needsVersion: false };
  const needsVersion = !file || !(await staysAs(file, wanted.version, nowMs));
  if (!file || file.trash) return { file, actions: ['restored'], arrives: true, needsVersion };
  return { file, actions: needsVersion ? [...moved, 'reverted'] : moved, arrives: isMoved, needsVersion };
}
