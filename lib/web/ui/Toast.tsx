import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { currentToast, dismissToast } from '../state/feedback.ts';
import { useStore } from '../state/store.ts';
import { Button, IconButton } from './Button.tsx';
import { dialogIsOpen } from './Dialog.tsx';
import { Icon } from './Icon.tsx';

/** The toast is the last stop of the Tab key, which is a long way from a row. */
function undoByKey(event: KeyboardEvent): void {
  const action = currentToast.get()?.action;
  const isUndoKey = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === 'z';
  const isTyping = event.target instanceof HTMLInputElement && event.target.type !== 'checkbox';
  if (!isUndoKey || isTyping || dialogIsOpen() || action?.label !== 'Undo') return;
  event.preventDefault();
  action.run();
}

export function Toast(): VNode {
  const toast = useStore(currentToast);

  useLayoutEffect(() => {
    addEventListener('keydown', undoByKey);
    return () => removeEventListener('keydown', undoByKey);
  }, []);

  return (
    <div class="toast-area" role="status">
      {toast && (
        <div class="toast" data-failed={toast.failed}>
          {toast.progress === undefined && <Icon name={toast.failed ? 'alert' : 'check'} />}
          <span>{toast.text}</span>
          {toast.progress !== undefined && <progress aria-label={toast.text} value={toast.progress} />}
          {toast.action && (
            <Button key={toast.action.label} once tone="quiet" onClick={toast.action.run}>
              {toast.action.label}
            </Button>
          )}
          {toast.stays && <IconButton icon="close" label="Dismiss" onClick={dismissToast} />}
        </div>
      )}
    </div>
  );
}
