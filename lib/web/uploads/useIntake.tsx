import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { visibleName } from '../../wording/figures.ts';
import { hasTasks, toastFailure } from '../state/feedback.ts';
import { type Picked, readDropped, withDatedName } from '../transfers/picked.ts';
import { isUploading } from '../transfers/queue.ts';
import { dialogIsOpen } from '../ui/Dialog.tsx';
import { Icon } from '../ui/Icon.tsx';

export type Take = (picked: readonly Picked[]) => void;

interface Intake {
  /** Is asked at the moment of the drop, since a large directory takes a while to read. */
  readonly taker: () => Take;
  /** Gives whether it had a use for the text. */
  readonly takeText?: (text: string) => boolean;
}

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

async function receive(data: DataTransfer, take: Take): Promise<void> {
  const { picked, unreadable } = await readDropped(data);
  const [first, ...others] = unreadable;
  if (first !== undefined) {
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    toastFailure(`Left out, as the browser could not read it: ${visibleName(first)}${more}.`);
  } else if (picked.length === 0)
    toastFailure('There are no files in that. An empty directory is not stored.');
  if (picked.length > 0) take(picked);
}

function paste(event: ClipboardEvent, { taker, takeText }: Intake): void {
  const data = event.clipboardData;
  if (!data || dialogIsOpen()) return;
  const text = data.getData('text/plain');
  if (text && event.target instanceof HTMLInputElement) return;
  if (data.files.length > 0) {
    const take = taker();
    void receive(data, (picked) => take(picked.map(withDatedName)));
  } else if (!text || !takeText?.(text)) return;
  event.preventDefault();
}

/**
 * Makes the whole window take dropped and pasted files, and guards it against closing while work is under way.
 * Gives whether files are being dragged over it.
 */
export function useIntake(intake: Intake): boolean {
  // A drag enters each element before it leaves the last, so it has left the window only at zero.
  const [depth, setDepth] = useState(0);

  // Before the paint: a drop that nothing takes makes the browser open the file.
  useLayoutEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const onFileDrag = (
      type: `drag${'enter' | 'leave' | 'over'}` | 'drop',
      handle?: (event: DragEvent) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!carriesFiles(event)) return;
        // The browser would otherwise leave the page to show the file.
        event.preventDefault();
        if (!dialogIsOpen()) handle?.(event);
      };
      addEventListener(type, listener, { signal });
    };
    const guard = (event: Event): void => {
      if (isUploading() || hasTasks()) event.preventDefault();
    };

    onFileDrag('dragenter', () => setDepth((count) => count + 1));
    onFileDrag('dragleave', () => setDepth((count) => Math.max(0, count - 1)));
    onFileDrag('dragover');
    onFileDrag('drop', ({ dataTransfer }) => {
      setDepth(0);
      if (dataTransfer) void receive(dataTransfer, intake.taker());
    });
    document.addEventListener('paste', (event) => paste(event, intake), { signal });
    addEventListener('beforeunload', guard, { signal });
    return () => listening.abort();
  }, []);

  return depth > 0;
}

export function DropOverlay({ children }: { children: string }): VNode {
  return (
    <div class="drop-overlay">
      <Icon name="upload" />
      {children}
    </div>
  );
}
