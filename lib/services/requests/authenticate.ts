import { timingSafeEqual } from 'node:crypto';
import { ApiError } from '../../contract/errors.ts';
import type { RequestToken } from '../../contract/requests/token.ts';
import { asSender, type Sender } from '../../model/principals.ts';
import type { FileRequest } from '../../model/requests.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { REQUEST_CLOSED } from '../../rules/requests.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';

export async function findRequest({ requestId, secret }: RequestToken): Promise<FileRequest | undefined> {
  const request = await get(keys.request(requestId));
  const isRight = request && timingSafeEqual(Buffer.from(request.secret), Buffer.from(secret));
  return isRight && !hasExpired(request.expiresAtMs, Date.now()) ? request : undefined;
}

export async function authenticateSender(token: RequestToken): Promise<Sender> {
  const request = await findRequest(token);
  if (!request) throw new ApiError('UNAUTHENTICATED', REQUEST_CLOSED);
  return asSender(request);
}
