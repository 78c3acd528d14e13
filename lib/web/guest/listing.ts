import { MINUTE_MS } from '../../contract/limits.ts';
import { lookAgain } from '../common/times.ts';
import { addressOf, fetchPage, find, hasFailed, showLocalTimes } from './page.ts';

// Other directories and further pages are fetched into this page. Leaving it would end a zip, and
// coming back to a locked one would ask to send its form again.

let wantedAddress: string | undefined;
let loadingMore: Promise<void> | undefined;

/** A thumbnail loads when it is scrolled to, and by then its URL may have expired. */
function renewThumbnails(items: readonly Element[], pageAddress: string): void {
  let renewedAtMs = -Infinity;
  async function renew(): Promise<void> {
    if (Date.now() - renewedAtMs < MINUTE_MS) return;
    renewedAtMs = Date.now();
    const page = await fetchPage(pageAddress);
    for (const item of items) {
      const image = item.querySelector('img');
      const url = page.getElementById(item.id)?.querySelector('img')?.getAttribute('src');
      if (image?.naturalWidth === 0 && url) image.src = url;
    }
  }
  // Where this fails too, the icon beneath the thumbnail shows.
  const onError = (): void => void renew().catch(() => undefined);
  for (const image of items.flatMap((item) => item.querySelector('img') ?? [])) {
    image.addEventListener('error', onError);
    if (hasFailed(image)) onError();
  }
}

/** A link is often opened straight after the upload, while its thumbnails are still being made. */
function awaitThumbnails(items: readonly Element[], pageAddress: string): void {
  const isAwaited = (item: Element): boolean =>
    item.isConnected && item.matches('[data-awaits-thumbnail]:not(:has(img))');
  async function look(): Promise<void> {
    if (!items.some(isAwaited)) return;
    const page = await fetchPage(pageAddress);
    const awaited = items.filter(isAwaited);
    for (const item of awaited)
      find('.face', item).append(page.getElementById(item.id)?.querySelector('img') ?? '');
    renewThumbnails(awaited, pageAddress);
  }
  lookAgain(() => void look().catch(() => undefined));
}

function watchThumbnails(items: readonly Element[], pageAddress: string): void {
  renewThumbnails(items, pageAddress);
  awaitThumbnails(items, pageAddress);
}

export function enhanceListing(): void {
  showLocalTimes();
  watchThumbnails([...document.querySelectorAll('.file')], location.href);
  document.querySelector('.save-all')?.removeAttribute('disabled');
  // Where this fails, the link to the next page is still there.
  if (!document.querySelector('.items > li')) showMore().catch(() => undefined);
}

/** Where it cannot, the browser goes there itself, and so shows why. */
export async function showDirectory(address: string, { isNew }: { isNew: boolean }): Promise<void> {
  wantedAddress = address;
  const page = await fetchPage(address).catch(() => undefined);
  if (wantedAddress !== address) return;
  if (!page) {
    location.assign(address);
    return;
  }
  if (isNew) history.pushState(null, '', address);
  document.title = page.title;
  find('main').replaceWith(find('main', page));
  enhanceListing();
  find('h1').focus();
}

async function appendPage(more: Element): Promise<void> {
  const page = await fetchPage(addressOf(more));
  if (!more.isConnected) return;
  const items = [...page.querySelectorAll('.items > li')];
  const hadFocus = more === document.activeElement;
  find('.items').append(...items);
  watchThumbnails(items, addressOf(more));
  more.replaceWith(...page.querySelectorAll('.more'));
  if (hadFocus)
    (items[0] ? find('.enter, .view', items[0]) : document.querySelector<HTMLElement>('.more'))?.focus();
}

/** A page may have none of what is `wanted` and still have a next one, so this goes on until there is more of it. */
export async function showMore(wanted = '.items > li'): Promise<void> {
  const main = find('main');
  const count = (): number => main.querySelectorAll(wanted).length;
  const before = count();
  while (main.isConnected && count() === before) {
    const more = main.querySelector('.more');
    if (!more) return;
    await (loadingMore ??= appendPage(more).finally(() => (loadingMore = undefined)));
  }
}
