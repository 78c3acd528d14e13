import { render } from 'preact';
import { pathOf } from '../../contract/routes.ts';
import { RequestPage } from '../sender/RequestPage.tsx';
import { offline, untilOnline } from '../state/api.ts';
import { dismissFailure } from '../state/feedback.ts';
import { invalidateOnFocus, invalidateSparingly } from '../state/queries.ts';
import { followAddress, takeTokenFromAddress } from '../state/route.ts';
import { openSession } from '../state/session.ts';
import { retryInterrupted } from '../transfers/queue.ts';
import { closeDialog } from '../ui/Dialog.tsx';
import { App } from './App.tsx';

const SAME_RETURN_MS = 250;

function startApp(): void {
  addEventListener('hashchange', () => {
    const token = takeTokenFromAddress();
    if (token !== undefined) void openSession(token);
    closeDialog();
    dismissFailure();
    followAddress();
  });
  void openSession(takeTokenFromAddress());
  render(<App />, document.body);
}

function catchUp(): void {
  retryInterrupted();
  invalidateSparingly();
}

addEventListener('offline', () => void untilOnline());
addEventListener('online', catchUp);
// A browser stays "online" through a tunnel, or while the server restarts.
offline.subscribe(() => {
  if (!offline.get()) catchUp();
});
// A window beside a terminal gets the focus without ever being hidden. A tab gets both events at once.
let returnedAtMs = -Infinity;
function onReturn({ timeStamp }: Event): void {
  if (document.hidden || timeStamp - returnedAtMs < SAME_RETURN_MS) return;
  returnedAtMs = timeStamp;
  invalidateOnFocus();
}
addEventListener('focus', onReturn);
document.addEventListener('visibilitychange', onReturn);

if (location.pathname.startsWith(pathOf('requestPage', { token: '' })))
  render(<RequestPage />, document.body);
else startApp();
