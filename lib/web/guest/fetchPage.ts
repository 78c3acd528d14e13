import { withRetries } from '../../client/transport/retry.ts';
import { typedPassword } from './dom.ts';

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
