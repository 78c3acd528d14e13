import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { MINUTE_MS } from '../../contract/limits.ts';
import { mayHavePictures } from '../../rules/pictures.ts';
import { formatSize } from '../../wording/figures.ts';
import { noteDownload } from '../common/browserStorage.ts';
import { kindOf } from '../common/kinds.ts';
import { lookAgain } from '../common/times.ts';
import { oneAtATime } from '../state/api.ts';
import { invalidateSparingly, useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import { Row, type RowProps, Tile } from '../ui/Row.tsx';

/** Generous, as the reader's clock may be wrong. */
const NEW_MS = 10 * MINUTE_MS;

interface Pictured {
  readonly mimeType: string;
  readonly size: number;
  readonly createdAt: string;
  readonly thumbnailUrl: string | null;
}

function Picture({ src, onError }: { src: string | undefined; onError?: () => void }): VNode {
  if (src === undefined) return <Tile icon="image" />;
  return (
    <span class="tile">
      <img loading="lazy" decoding="async" src={src} alt="" onError={onError} />
    </span>
  );
}

/** Keeps to one URL for as long as it works, though later loads of the list sign others. */
function FromBucket({ url }: { url: string }): VNode {
  const kept = useRef(url);
  const [failed, setFailed] = useState<string>();
  if (kept.current === failed) kept.current = url;

  // A row may come into view after its URL has run out.
  function giveUpUrl(): void {
    if (failed === undefined) invalidateSparingly('list');
    setFailed(kept.current);
  }

  return <Picture src={kept.current === failed ? undefined : kept.current} onError={giveUpUrl} />;
}

/** For a list that gives no URLs in the bucket. All at once, they would take the ten functions of a new AWS account. */
function FromApi({ url }: { url: string }): VNode {
  async function preload(): Promise<string> {
    await Object.assign(new Image(), { src: url }).decode();
    return url;
  }
  return <Picture src={useQuery(['content', url], () => oneAtATime(preload)).value} />;
}

/** The picture where there is one; otherwise an icon for the kind of file. */
function Thumbnail({ mimeType, size, createdAt, thumbnailUrl: url }: Pictured): VNode {
  const isAwaited = url === null && mayHavePictures(mimeType, size);

  useEffect(() => {
    if (!isAwaited || Date.now() - Date.parse(createdAt) > NEW_MS) return undefined;
    return lookAgain(() => invalidateSparingly('list'));
  }, [isAwaited, createdAt]);

  if (url === null) return <Tile icon={kindOf(mimeType)} />;
  const { pathname, searchParams } = new URL(url);
  return searchParams.has('X-Amz-Signature') ? (
    <FromBucket key={pathname} url={url} />
  ) : (
    <FromApi url={url} />
  );
}

interface ListedFileProps extends RowProps {
  fileId: string;
  title: string;
  version: Pictured & { readonly versionNumber: number };
  /** The buttons before and after the one that downloads it. */
  first?: VNode;
  last?: VNode;
}

export function ListedFile({ fileId, version, facts = [], first, last, ...row }: ListedFileProps): VNode {
  const picture = <Thumbnail {...version} />;
  const onBegun = (): void => noteDownload(fileId, version.versionNumber);
  return (
    <Row picture={picture} link={LINKS.file(fileId)} facts={[formatSize(version.size), ...facts]} {...row}>
      {first}
      <DownloadButton target={{ fileId }} label={`Download ${row.title}`} onBegun={onBegun} />
      {last}
    </Row>
  );
}
