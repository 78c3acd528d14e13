import type { VNode } from 'preact';
import { Button } from '../ui/Button.tsx';

interface PagerProps {
  what: string;
  previous?: () => void;
  next?: () => void;
  /** Says which page this is. */
  children: string;
}

export function Pager({ what, previous, next, children }: PagerProps): VNode | null {
  if (!previous && !next) return null;
  return (
    <nav class="card-foot" aria-label={`Pages of ${what}`}>
      <Button icon="back" label="Previous page" unavailable={!previous} onClick={previous} />
      <small aria-live="polite">{children}</small>
      <Button icon="forward" label="Next page" unavailable={!next} onClick={next} />
    </nav>
  );
}
