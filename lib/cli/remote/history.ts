import { hostname } from 'node:os';
import type { StrataClient } from '../../client/client.ts';
import { lastWholeTime, type WholeTime } from '../../client/wholeTime.ts';
import type { GuestFolder } from '../../contract/folders/responses.ts';
import type { Snapshot } from '../../contract/history/responses.ts';
import { LIMITS } from '../../contract/limits.ts';
import { parsePastTime } from '../arguments/pastTime.ts';
import { badUsage, CommandError, failureOf } from '../failure.ts';
import { kindOf } from '../reports/history.ts';
import { formatSecond, shellWord, UNPRINTABLE } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

/** Not so to a guest, or on a server of an earlier release. */
export const showsHistory = (folder: GuestFolder): boolean => 'lastSnapshot' in folder;

export const machineName = (): string =>
  hostname().replace(UNPRINTABLE, '').slice(0, LIMITS.snapshotNameLength) || 'unknown';

/** By its name or id. */
export async function findSnapshot(
  client: StrataClient,
  folder: GuestFolder,
  text: string,
): Promise<Snapshot | undefined> {
  if (text.trim() === '' || text.length > LIMITS.snapshotNameLength) return undefined;
  return (await client.listSnapshots(folder.id, { find: text })).items[0];
}

function parseTimeFor({ name }: GuestFolder, text: string): string {
  try {
    return parsePastTime(text);
  } catch (error) {
    const advice = `Or give a snapshot's name or id. To list them: strata log ${shellWord(name)} --snapshots`;
    throw badUsage(failureOf(error).message, [advice]);
  }
}

function reasonToStepBack({ within, thinned }: WholeTime): string {
  const thinning = 'has been thinned out';
  if (!within) return thinning;
  const unfinished = within.at === null ? ' and has not finished' : '';
  const inside = `is within a ${kindOf(within)} that ${within.by} began at ${formatSecond(within.startedAt)}${unfinished}`;
  return thinned ? `${inside}, and its start ${thinning}` : inside;
}

/** The instant that a TIME stands for. Says so where that is an earlier one, at which the folder was whole. */
export async function resolveTime(
  client: StrataClient,
  folder: GuestFolder,
  text: string,
  { exact }: { readonly exact?: boolean },
): Promise<string> {
  if (!showsHistory(folder)) return parsePastTime(text);
  const snapshot = await findSnapshot(client, folder, text);
  if (snapshot?.at === null)
    output.warn(`That ${kindOf(snapshot)} has not finished, so the time of its start is taken.`);
  const asked = snapshot ? (snapshot.at ?? snapshot.startedAt) : parseTimeFor(folder, text);
  if (exact) return asked;

  const whole = await lastWholeTime(client, folder, asked);
  if (whole.at === asked) return asked;
  const reason = `${formatSecond(asked)} ${reasonToStepBack(whole)}`;
  if (whole.at === null)
    throw new CommandError(
      'UNRECOVERABLE',
      `${reason}, and no earlier time is kept. --exact takes what is left of it.`,
    );
  output.warn(
    `${reason}. Taking the last whole state before it, at ${formatSecond(whole.at)}. --exact does not.`,
  );
  return whole.at;
}
