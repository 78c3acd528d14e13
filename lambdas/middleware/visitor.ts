import { isUtf8 } from 'node:buffer';
import type { Principal, Visitor } from '../../lib/model/principals.ts';
import type { HttpRequest } from './request.ts';

/** Someone who types `50%off` into the header means just that, so text that does not decode stands as it is. */
function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A header is bytes, which a gateway may pass on one character each. Those of UTF-8 are read as that again. */
function asTyped(header: string): string {
  const bytes = Buffer.from(header, 'latin1');
  return bytes.toString('latin1') === header && isUtf8(bytes) ? bytes.toString() : header;
}

export function visitorOf(
  request: HttpRequest & { readonly principal: Principal },
  bodyPassword?: string,
): Visitor {
  const header = request.headers['x-file-password'];
  return {
    ...request.principal,
    address: request.sourceIp,
    password: header ? percentDecoded(asTyped(header)) : bodyPassword,
    // A gateway may as well put a question mark or U+FFFD for each such byte.
    mayBeDamaged: /[^ -~]|\?/.test(header ?? ''),
  };
}
