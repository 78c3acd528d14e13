import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { FileInfo } from '../../client/index.ts';
import { pathOf } from '../../contract/routes.ts';
import { MAX_WHOLE_BYTES, previewKind } from '../../rules/preview.ts';
import { keepPlaying } from '../common/keepPlaying.ts';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { Icon } from '../ui/Icon.tsx';
import { Card } from '../ui/layout.tsx';
import { Loaded } from '../ui/States.tsx';
import { fetchText, isReadable } from '../versions/Diff.tsx';

const SHOWN_CHARACTERS = 50_000;

type MediaKind = 'image' | 'pdf' | 'audio' | 'video';

function CannotShow(): VNode {
  return <p class="card-body muted">This browser could not show the file. Download it instead.</p>;
}

function TextPreview({ file }: { file: FileInfo }): VNode {
  const loading = useQuery(['content', file.id, file.sha256], () => fetchText({ fileId: file.id }));
  return (
    <Loaded from={loading} what="the preview">
      {(text) =>
        text === null ? (
          <CannotShow />
        ) : (
          <pre tabIndex={0} dir="auto">
            {text.slice(0, SHOWN_CHARACTERS)}
            {text.length > SHOWN_CHARACTERS && <small>Download the file to read the rest.</small>}
          </pre>
        )
      }
    </Loaded>
  );
}

function Picture({ src, alt }: { src: string; alt: string }): VNode {
  const [broken, setBroken] = useState(false);
  return broken ? <CannotShow /> : <img src={src} alt={alt} onError={() => setBroken(true)} />;
}

function Player(props: { kind: 'audio' | 'video'; src: string; newUrl: () => Promise<string> }): VNode {
  const element = useRef<HTMLVideoElement>(null);
  const [lacksPicture, setLacksPicture] = useState(false);
  const [broken, setBroken] = useState(false);
  const Media = lacksPicture ? 'audio' : props.kind;
  useLayoutEffect(() => {
    if (element.current) keepPlaying(element.current, props.newUrl, () => setBroken(true));
  }, [Media]);
  const checkPicture = (): void => setLacksPicture(lacksPicture || element.current?.videoWidth === 0);

  if (broken) return <CannotShow />;
  return (
    <>
      <Media ref={element} src={props.src} controls preload="metadata" onLoadedMetadata={checkPicture} />
      {lacksPicture && <p class="card-body muted">This browser can play only the sound of this file.</p>}
    </>
  );
}

function Original({ file, kind }: { file: FileInfo; kind: MediaKind }): VNode {
  const newUrl = async (): Promise<string> =>
    (await api.downloadLink({ fileId: file.id }, { inline: true })).url;
  const link = useQuery(['content', file.id, file.sha256, 'url'], newUrl);
  return (
    <Loaded from={link} what="the preview">
      {(url) => {
        if (kind === 'image') return <Picture src={url} alt={file.name} />;
        if (kind === 'pdf') return <iframe src={`${url}#navpanes=0`} title={file.name} />;
        return <Player kind={kind} src={url} newUrl={newUrl} />;
      }}
    </Loaded>
  );
}

function mediaKindOf({ mimeType }: FileInfo): MediaKind | undefined {
  const kind = previewKind(mimeType);
  // A browser with no viewer would start a download.
  return kind === 'text' || (kind === 'pdf' && !navigator.pdfViewerEnabled) ? undefined : kind;
}

function previewOf(file: FileInfo): VNode | undefined {
  const kind = mediaKindOf(file);
  const fits = kind === 'audio' || kind === 'video' || file.size <= MAX_WHOLE_BYTES;
  const original = kind && fits ? <Original file={file} kind={kind} /> : undefined;
  // The screen-sized picture of an animation is a still.
  if (original && file.mimeType === 'image/gif') return original;
  if (file.previewUrl) return <Picture src={file.previewUrl} alt={file.name} />;
  return original ?? (isReadable(file) ? <TextPreview file={file} /> : undefined);
}

/** The latest version, where a browser can show it without running anything in it. */
export function Preview({ file }: { file: FileInfo }): VNode | null {
  const preview = previewOf(file);
  if (file.size === 0 || !preview) return null;

  const open = mediaKindOf(file) && (
    <a class="button" href={`${pathOf('download', { fileId: file.id })}?inline=true`} target="_blank">
      <Icon name="open" />
      Open in a new tab
    </a>
  );
  return (
    <Card title="Preview" action={open}>
      <div class="preview">{preview}</div>
    </Card>
  );
}
