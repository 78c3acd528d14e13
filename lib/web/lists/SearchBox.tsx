import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { replaceAddress } from '../state/route.ts';
import { Icon } from '../ui/Icon.tsx';

const TYPING_PAUSE_MS = 250;

interface SearchBoxProps {
  label: string;
  search: string;
  linkTo: (search: string) => string;
}

export function SearchBox({ label, search, linkTo }: SearchBoxProps): VNode {
  const [typed, setTyped] = useState(search);

  useLayoutEffect(() => {
    if (search !== typed.trim()) setTyped(search);
  }, [search]);

  useEffect(() => {
    if (typed.trim() === search) return undefined;
    const timer = setTimeout(() => replaceAddress(linkTo(typed.trim())), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  return (
    <div class="search" role="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
    </div>
  );
}
