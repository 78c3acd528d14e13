import type { Entry, Trashed } from '../../client/index.ts';

/** Changes with less than this between them were probably one push, drop or deletion. */
const PAUSE_MS = 30_000;

export interface Burst {
  startMs: number;
  saved: number;
  trashed: number;
}

/** Newest first. A list tells only of each file's last change, so an older burst may have been larger. */
export function burstsOf(present: readonly Entry[], trash: readonly Trashed[]): Burst[] {
  const changes = [
    ...present.map(({ createdAt }) => ({ atMs: Date.parse(createdAt), kind: 'saved' as const })),
    ...trash.map(({ trashedAt }) => ({ atMs: Date.parse(trashedAt), kind: 'trashed' as const })),
  ].sort((a, b) => b.atMs - a.atMs);

  const bursts: Burst[] = [];
  for (const { atMs, kind } of changes) {
    let burst = bursts.at(-1);
    if (!burst || burst.startMs - atMs > PAUSE_MS)
      bursts.push((burst = { startMs: atMs, saved: 0, trashed: 0 }));
    burst.startMs = atMs;
    burst[kind] += 1;
  }
  return bursts;
}
