import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { DAY_MS, MINUTE_MS } from '../../contract/limits.ts';
import { formatDuration, visibleName } from '../../wording/figures.ts';
import { formatAge, formatInstant } from '../common/times.ts';
import { invalidateSparingly } from '../state/queries.ts';
import { Icon, type IconName } from './Icon.tsx';

/** One line, cut short before the extension if it must be. */
export function FileName({ name }: { name: string }): VNode {
  const shown = visibleName(name);
  const extension = /(?<=.)(\.tar)?\.\w{1,8}$/.exec(shown)?.[0] ?? '';
  return (
    <span class="file-name" title={shown}>
      <bdi>{shown.slice(0, shown.length - extension.length)}</bdi>
      {extension}
    </span>
  );
}

/** A name inside a sentence. */
export function Named({ children }: { children: string }): VNode {
  return (
    <strong>
      <Name>{children}</Name>
    </strong>
  );
}

const SHOWN_NAMES = 5;

/** The items of a list that names only the first few. */
export function SomeNames({ of }: { of: readonly { name: string; reason?: string }[] }): VNode {
  return (
    <>
      {of.slice(0, SHOWN_NAMES).map(({ name, reason }) => (
        <li>
          <Named>{name}</Named> {reason && <small>{reason}</small>}
        </li>
      ))}
      {of.length > SHOWN_NAMES && <li>and {of.length - SHOWN_NAMES} more</li>}
    </>
  );
}

/** A name that keeps its own direction, and has none of the marks that could disguise it. */
export const Name = ({ children }: { children: string }): VNode => <bdi>{visibleName(children)}</bdi>;

interface BadgeProps {
  icon?: IconName;
  tone?: 'accent' | 'warning' | 'danger';
  children: ComponentChildren;
}

export function Badge({ icon, tone, children }: BadgeProps): VNode {
  return (
    <span class="badge" data-tone={tone}>
      {icon && <Icon name={icon} />}
      {children}
    </span>
  );
}

/** The time, in a component that draws itself again every `intervalMs`. */
function useNow(intervalMs: number): number {
  const [, setTick] = useState(0);
  // An ordinary effect waits for the next frame, and a tab that sleeps before it would miss its first tick.
  useLayoutEffect(() => {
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
