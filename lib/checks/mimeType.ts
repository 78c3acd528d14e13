import mime from 'mime';
import type { Findings } from '../model/content.ts';
import { extensionOf } from '../rules/text/names.ts';

const UNKNOWN = 'application/octet-stream';

/** Many formats are a zip or an OLE file inside, and there only the extension tells them apart. */
const CONTAINERS = ['application/zip', 'application/x-cfb'];
const KEPT_IN_A_CONTAINER = /^application\/(vnd\.|msword$|java-archive$|.+\+zip$)/;

export function chooseMimeType(
  findings: Pick<Findings, 'detectedType' | 'isText'>,
  filename: string,
  declaredType: string | null,
): string {
  const { detectedType, isText } = findings;
  const byExtension = mime.getType(extensionOf(filename));
  if (detectedType !== null) {
    const isRefined = CONTAINERS.includes(detectedType) && KEPT_IN_A_CONTAINER.test(byExtension ?? '');
    return isRefined && byExtension ? byExtension : detectedType;
  }
  // TypeScript shares its extension with a video format.
  const saysNothing = byExtension === null || (isText && byExtension === 'video/mp2t');
  if (!saysNothing) return byExtension;
  return isText ? 'text/plain' : (declaredType ?? UNKNOWN);
}
