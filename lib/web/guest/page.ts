import { withRetries } from '../../client/transport/retry.ts';

/** The server writes these pages, and their scripts only bring them to life. */
export function find(selector: string, scope: ParentNode = document): HTMLElement {
  const found = scope.querySelector<HTMLElement>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

export function note(text: string): HTMLElement {
  return Object.assign(document.createElement('p'), { className: 'note', textContent: text });
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A picture can fail before the script is there to hear of it. */
export const hasFailed = (image: HTMLImageElement): boolean => image.complete && image.naturalWidth === 0;

export const typedPassword = (): string | undefined =>
  document.querySelector<HTMLInputElement>('input[name=password]')?.value;

/** In a locked folder a link is a form's button. */
export const addressOf = (link: Element): string =>
  link.getAttribute('formaction') ?? link.getAttribute('href') ?? '';

export function showLocalTimes(): void {
  const format = new Intl.DateTimeFormat(undefined, {
    ...{ day: 'numeric', month: 'short', year: 'numeric' },
    ...{ hour: 'numeric', minute: '2-digit', timeZoneName: 'short' },
  });
  for (const time of document.querySelectorAll('time'))
    time.textContent = format.format(new Date(time.dateTime));
}

const RETRYING = { retries: 3, retryDelayMs: 400 };

export const NO_LONGER_AVAILABLE = 'This is no longer available as it was. Reload the page.';

class Unanswered extends Error {}

export class Refused extends Error {}

/** Unlike `DOMParser`, this needs no exception from Trusted Types. */
function request(address: string): Promise<Document> {
  return new Promise((resolve, reject) => {
    const password = typedPassword();
    const xhr = new XMLHttpRequest();
    xhr.open(password ? 'POST' : 'GET', address);
    xhr.responseType = 'document';
    xhr.setRequestHeader('Accept', 'text/html');
    xhr.onloadend = () => {
      const page = xhr.responseXML;
      if (!page || xhr.status >= 500) {
        reject(new Unanswered('The server did not answer. Check your network and try again.'));
      } else if (xhr.status >= 400 || page.querySelector('#password')) {
        reject(new Refused(NO_LONGER_AVAILABLE));
      } else resolve(page);
    };
    xhr.send(password && new URLSearchParams({ password }));
  });
}

/** A guest's page as it is now, with fresh URLs. It gives what a reload would, and counts no download. */
export function fetchPage(address: string): Promise<Document> {
  const mayRetry = (error: unknown): boolean => error instanceof Unanswered;
  return withRetries(RETRYING, undefined, mayRetry, () => request(address));
}
