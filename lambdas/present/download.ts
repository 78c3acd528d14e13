import { DownloadQuery } from '../../lib/contract/files/requests.ts';
import { LIMITS } from '../../lib/contract/limits.ts';
import type { Principal } from '../../lib/model/principals.ts';
import { isoTime } from '../../lib/rules/expiry.ts';
import { inlineType } from '../../lib/rules/preview.ts';
import {
  asAttachment,
  type Downloadable,
  etagOf,
  latestBytes,
  linkTo,
  readBytes,
} from '../../lib/services/files/download.ts';
import type { OpenedFile } from '../../lib/services/files/head.ts';
import { admitDownload, type HandOut, uncounted } from '../../lib/services/sharing/downloadCount.ts';
import { validate } from '../middleware/input.ts';
import { type HttpRequest, isCached } from '../middleware/request.ts';
import { type HttpResponse, json, redirectTo } from '../middleware/responses.ts';
import { visitorOf } from '../middleware/visitor.ts';
import { assertIfMatch, conditionalRange, fileChanged, isRangeStale } from './conditions.ts';

type Download = HttpRequest & { readonly principal: Principal };

export async function sendBytes(
  request: HttpRequest,
  bytes: Downloadable,
  handOut: HandOut = uncounted,
  inlineByDefault = false,
): Promise<HttpResponse> {
  const { redirect = true, inline = inlineByDefault } = validate(DownloadQuery, request.query);
  const etag = etagOf(bytes);
  const { size } = bytes;
  const caching = { etag, 'cache-control': 'private, no-cache' };
  await assertIfMatch(request.headers, bytes);
  if (redirect && isCached(request, etag)) return { statusCode: 304, headers: caching };

  const { contentType, contentDisposition } = asAttachment(bytes);
  const headers = {
    ...caching,
    'content-type': contentType,
    'content-disposition': contentDisposition,
    'accept-ranges': 'bytes',
    // API Gateway may not keep the Content-Length of a HEAD.
    'x-file-size': String(size),
  };
  // HEAD never counts, so it must never lead to a URL.
  if (request.method === 'HEAD')
    return { statusCode: 200, headers: { ...headers, 'content-length': String(size) } };

  const isStale = await isRangeStale(request.headers, bytes);
  // S3 refuses every range of an empty object.
  const wantsRange = request.headers.range !== undefined && size > 0 && !isStale;
  const range = wantsRange ? conditionalRange(request.headers, size) : undefined;
  const showsInline = inline && inlineType(bytes.mimeType) !== undefined;
  const isForBucket =
    (wantsRange && !range) || (showsInline && !range && !isStale && !request.headers['if-match']);
  if (redirect && !isForBucket && (range ? range.end - range.start : size) <= LIMITS.inlineBytes) {
    const part = range && { 'content-range': `bytes ${range.start}-${range.end - 1}/${size}` };
    return handOut(async () => ({
      statusCode: range ? 206 : 200,
      headers: { ...headers, ...part },
      body: (await readBytes(bytes, range)).toString('base64'),
      isBase64Encoded: true,
    }));
  }
  // The range would follow the redirect, and be taken from the new version.
  if (isStale) throw fileChanged();
  return handOut(async () => {
    const { url, expiresAtMs } = await linkTo(bytes, inline);
    if (!redirect) return json(200, { url, expiresAt: isoTime(expiresAtMs) }, { etag });
    return redirectTo(url, { etag });
  });
}

export async function sendLatest(
  request: Download,
  opened: OpenedFile,
  inlineByDefault = false,
): Promise<HttpResponse> {
  const wantsRange = request.headers.range !== undefined;
  const handOut = await admitDownload(opened, { ...visitorOf(request), wantsRange });
  return sendBytes(request, latestBytes(opened), handOut, inlineByDefault);
}
