import type { Snapshot } from '../../client/index.ts';
import { visibleName } from '../../wording/figures.ts';

export const makerOf = ({ by, machine }: Snapshot): string =>
  machine === null ? by : `${by} on ${visibleName(machine)}`;

/** A push that finds nothing changed only confirms the last snapshot, and leaves no word of who made it. */
export function lastWorkOf(snapshot: Snapshot): { label: string; at: string; who?: string } {
  const { startedAt, at, confirmedAt, rewoundTo } = snapshot;
  if (confirmedAt !== null && confirmedAt !== at) return { label: 'Last push', at: confirmedAt };
  const label = rewoundTo !== null ? 'Last rewind' : at === startedAt ? 'Last snapshot' : 'Last push';
  return { label, at: at ?? startedAt, who: makerOf(snapshot) };
}
