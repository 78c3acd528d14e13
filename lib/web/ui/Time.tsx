import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { DAY_MS, MINUTE_MS } from '../../contract/limits.ts';
import { formatDuration } from '../../wording/figures.ts';
import { formatAge, formatInstant } from '../common/times.ts';
import { invalidateSparingly } from '../state/queries.ts';
import { Badge } from './Badge.tsx';

/** The time, in a component that draws itself again every `intervalMs`. */
function useNow(intervalMs: number): number {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick(Date.now()), intervalMs);
    return () => clearInterval(timer);
  }, [intervalMs]);
  return Date.now();
}

export function Age({ label, since }: { label?: string; since: string }): VNode {
  const nowMs = useNow(MINUTE_MS / 2);
  return (
    <time dateTime={since} title={formatInstant(since)}>
      {label && `${label} `}
      {formatAge(since, nowMs)}
    </time>
  );
}

const ENDINGS = {
  link: { icon: 'link', coming: 'Link ends', past: 'Link ended' },
  request: { icon: 'clock', coming: 'Closes', past: 'Closed' },
  deletion: { icon: 'clock', coming: 'Deleted', past: 'Deleted' },
} as const;

export function Countdown({ to, until }: { to: keyof typeof ENDINGS; until: string }): VNode {
  const { icon, coming, past } = ENDINGS[to];
  const endMs = Date.parse(until);
  const leftMs = endMs - useNow(endMs - Date.now() < 3 * MINUTE_MS ? 1000 : MINUTE_MS / 2);
  const over = leftMs <= 0;

  useEffect(() => {
    if (over) invalidateSparingly();
  }, [over]);

  return (
    <Badge icon={icon} tone={leftMs <= DAY_MS ? 'warning' : undefined}>
      <time dateTime={until} title={`${coming} on ${formatInstant(until)}`}>
        {over ? past : `${coming} in ${formatDuration(leftMs)}`}
      </time>
    </Badge>
  );
}
