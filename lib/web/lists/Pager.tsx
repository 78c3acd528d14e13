import type { VNode } from 'preact';
import { Button } from '../ui/Button.tsx';

interface PagerProps {
  what: string;
  previous?: () => void;
  next?: () => void;
  /** Says which page this is. */
  place: string;
}

export function Pager({ what, previous, next, place }: PagerProps): VNode | null {
  if (!previous && !next) return null;
  return (
    <nav class="card-foot" aria-label={`Pages of ${what}`}>
      <Button icon="back" label="Previous page" unavailable={!previous} onClick={previous} />
      <small aria-live="polite">{place}</small>
      <Button icon="forward" label="Next page" unavailable={!next} onClick={next} />
    </nav>
  );
}
