import { addressOf } from './dom.ts';
import { enhanceListing, showDirectory, showMore } from './listing.ts';
import { followDownload } from './rowDownload.ts';
import { closeViewer, openViewer } from './viewer.ts';
import { downloadAll } from './zip/downloadAll.ts';

/** What each kind of link does in the place of leaving the page. */
const ACTIONS: Record<string, (link: Element) => unknown> = {
  '.enter': (link) => showDirectory(addressOf(link), { isNew: true }),
  '.more': (link) => showMore().catch(() => location.assign(addressOf(link))),
  '.view': (link) => link.parentElement && openViewer(link.parentElement),
  '.save-all': downloadAll,
};

document.addEventListener('click', (event) => {
  const { target, ctrlKey, metaKey, shiftKey, altKey } = event;
  if (!(target instanceof Element) || ctrlKey || metaKey || shiftKey || altKey) return;
  const saving = target.closest('.save');
  if (saving) followDownload(saving, event);

  for (const [selector, act] of Object.entries(ACTIONS)) {
    const link = target.closest(selector);
    if (!link) continue;
    event.preventDefault();
    act(link);
  }
});

addEventListener('popstate', () => {
  closeViewer();
  void showDirectory(location.href, { isNew: false });
});

enhanceListing();
