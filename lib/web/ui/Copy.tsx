import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { toast } from '../state/feedback.ts';
import { Button } from './Button.tsx';
import { Dialog, openDialog } from './Dialog.tsx';

const COPIED_MS = 2000;

/** Browsers may refuse, and offer no clipboard at all on plain HTTP. */
export async function copy(text: string | Promise<string>): Promise<boolean> {
  try {
    // Safari allows a write only during the click, but then lets its content come later.
    if (typeof text !== 'string' && 'ClipboardItem' in window) {
      const blob = text.then((ready) => new Blob([ready], { type: 'text/plain' }));
      // Whoever made the promise reports its failure.
      blob.catch(() => undefined);
      await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
    } else await navigator.clipboard.writeText(await text);
    return true;
  } catch {
    return false;
  }
}

export async function copyLink(link: string | Promise<string>): Promise<void> {
  const [url, copied] = await Promise.all([link, copy(link)]);
  if (copied) {
    toast('Link copied');
    return;
  }
  openDialog(
    <Dialog title="Copy the link">
      <CopyField label="Link" text={url} />
    </Dialog>,
  );
}

export function CopyField({ label, text }: { label: string; text: string }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState(false);

  useEffect(() => {
    const timer = setTimeout(() => setCopied(false), COPIED_MS);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copyOrSelect(): Promise<void> {
    if (await copy(text)) setCopied(true);
    else input.current?.focus();
  }

  return (
    <div class="copy-field" aria-live="polite">
      <input ref={input} readOnly aria-label={label} value={text} onFocus={() => input.current?.select()} />
      <Button
        icon={copied ? 'check' : 'copy'}
        label={copied ? 'Copied' : `Copy ${label.toLowerCase()}`}
        onClick={() => void copyOrSelect()}
      >
        {copied ? 'Copied' : 'Copy'}
      </Button>
    </div>
  );
}
