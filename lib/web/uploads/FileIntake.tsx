import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { readFilename } from '../../rules/text/names.ts';
import { visibleName } from '../../wording/figures.ts';
import { hasTasks, toastFailure } from '../state/feedback.ts';
import { followAddress, LINKS, route } from '../state/route.ts';
import { createStore, useStore } from '../state/store.ts';
import { type Picked, pickedOf, readDropped, withDatedName } from '../transfers/picked.ts';
import { isUploading } from '../transfers/queue.ts';
import { dialogIsOpen, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Form.tsx';
import { Icon } from '../ui/Icon.tsx';
import { uploadOutsideFolders } from './outsideFolders.tsx';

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

const SHOWN_CHARACTERS = 2000;

/** It asks first, because a clipboard often holds a secret. */
function PastedTextDialog({ text }: { text: string }): VNode {
  return (
    <FormDialog
      title="Upload the pasted text?"
      action="Upload"
      onSubmit={(entered) =>
        uploadOutsideFolders([pickedOf(new File([text], readFilename(entered('name'))))])
      }
    >
      <Field label="File name" name="name" defaultValue="pasted.txt" required />
      <pre tabIndex={0}>{text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text}</pre>
    </FormDialog>
  );
}

/** Set by a page that wants what is dropped or pasted for itself. */
export const dropTarget = createStore<{ prompt: string; take: Take } | null>(null);

function taker(): Take {
  const target = dropTarget.get();
  if (target) return target.take;
  if (route.get().page !== 'files') {
    // With no `hashchange`, which would come later and dismiss what is said about this drop.
    history.pushState(null, '', LINKS.files);
    followAddress();
  }
  return uploadOutsideFolders;
}

function takeText(text: string): boolean {
  const wanted = route.get().page === 'files';
  if (wanted) openDialog(<PastedTextDialog text={text} />);
  return wanted;
}

/** Sends what is dropped or pasted to the page that wants it, or else to Files. */
export function FileIntake(): VNode | null {
  const target = useStore(dropTarget);
  const isDragging = useIntake({ taker, takeText });
  return isDragging ? <DropOverlay>{target?.prompt ?? 'Drop to upload'}</DropOverlay> : null;
}
