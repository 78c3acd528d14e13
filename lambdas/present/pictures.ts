import { pathOf } from '../../lib/contract/routes.ts';
import type { Version } from '../../lib/model/files.ts';
import { PICTURE_TYPE } from '../../lib/rules/pictures.ts';
import { sha256Hex } from '../../lib/rules/secrets/ids.ts';
import { havePictures } from '../../lib/services/files/havePictures.ts';
import type { PictureLinks } from '../../lib/services/files/pictures.ts';
import { type HttpRequest, isCached } from '../middleware/request.ts';
import type { HttpResponse } from '../middleware/responses.ts';

export function presentPictures(links: PictureLinks | undefined): Record<keyof PictureLinks, string | null> {
  return links ?? { thumbnailUrl: null, previewUrl: null };
}

/** URLs of the API, for each version that has pictures. */
export async function pictureRoutes(
  origin: string,
  versions: readonly (Version | undefined)[],
): Promise<(PictureLinks | undefined)[]> {
  const has = await havePictures(versions);
  return versions.map((version, index) => {
    if (!version || !has[index]) return undefined;
    const { fileId, versionId } = version;
    const thumbnailUrl = `${origin}${pathOf('thumbnail', { fileId })}?versionId=${versionId}`;
    return { thumbnailUrl, previewUrl: `${thumbnailUrl}&size=preview` };
  });
}

/** Strata drew these bytes itself, so they may be shown from the API's origin. */
export function sendPicture(request: HttpRequest, bytes: Buffer): HttpResponse {
  const caching = { etag: `"${sha256Hex(bytes)}"`, 'cache-control': 'private, no-cache' };
  if (isCached(request, caching.etag)) return { statusCode: 304, headers: caching };
  return {
    statusCode: 200,
    headers: { ...caching, 'content-type': PICTURE_TYPE, 'content-length': String(bytes.length) },
    body: bytes.toString('base64'),
    isBase64Encoded: true,
  };
}
