import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { DownloadTarget } from '../../client/index.ts';
import { MB } from '../../contract/limits.ts';
import { decodeText } from '../../rules/text/decodeText.ts';
import { plural } from '../../wording/figures.ts';
import { kindOf } from '../common/kinds.ts';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { Badge } from '../ui/labels.tsx';
import { Empty, Loaded } from '../ui/States.tsx';
import { type DiffRow, diffRows, withChangedWords } from './diffRows.ts';

const MAX_TEXT_BYTES = MB;

export const isReadable = ({ mimeType, size }: { mimeType: string; size: number }): boolean =>
  kindOf(mimeType) === 'text' && size <= MAX_TEXT_BYTES;

/** Gives `null` where the encoding cannot be told. */
export async function fetchText(target: DownloadTarget): Promise<string | null> {
  return decodeText(new Uint8Array(await (await api.download(target)).arrayBuffer()))?.text ?? null;
}

const SHOWN_ROWS = 5000;
const SIGNS = { added: '+', removed: '−', kept: '' };
const ELEMENTS = { added: 'ins', removed: 'del', kept: 'span' } as const;

function Row({ change, text, oldLine, newLine, spans }: DiffRow): VNode {
  if (change === 'note') {
    return (
      <tr data-change={change}>
        <td colSpan={4} dir="ltr">
          {text}
        </td>
      </tr>
    );
  }
  const Text = ELEMENTS[change];
  return (
    <tr data-change={change}>
      <td class="gutter">{oldLine}</td>
      <td class="gutter">{newLine}</td>
      <td class="gutter">{SIGNS[change]}</td>
      <td>
        <Text>{spans?.map((span) => (span.changed ? <mark>{span.text}</mark> : span.text)) ?? text}</Text>
      </td>
    </tr>
  );
}

function NotCompared({ title }: { title: string }): VNode {
  return (
    <Empty icon="diff" title={title}>
      <p>Download both to compare them with a tool of your own.</p>
    </Empty>
  );
}

function Changes({ before, after }: { before: string; after: string }): VNode {
  const rows = useMemo(() => diffRows(before, after), [before, after]);
  const shown = useMemo(() => withChangedWords(rows?.slice(0, SHOWN_ROWS) ?? []), [rows]);
  if (!rows) return <NotCompared title="Too different to compare" />;
  if (rows.length === 0) return <Empty icon="check" title="No line differs" />;

  const count = (change: DiffRow['change']): string =>
    plural(rows.filter((row) => row.change === change).length, 'line');
  return (
    <>
      <p class="cluster">
        <Badge tone="accent">{count('added')} added</Badge>
        <Badge tone="danger">{count('removed')} removed</Badge>
      </p>
      <div class="diff" role="region" aria-label="Changed lines" tabIndex={0}>
        <table dir="auto">
          <tbody>
            {shown.map((row) => (
              <Row {...row} />
            ))}
            {rows.length > SHOWN_ROWS && (
              <Row change="note" text={`${plural(rows.length - SHOWN_ROWS, 'more line')} not shown`} />
            )}
          </tbody>
        </table>
      </div>
    </>
  );
}

export function Diff({ before, after }: { before: DownloadTarget; after: DownloadTarget }): VNode {
  const loading = useQuery(['content', before, after], () =>
    Promise.all([fetchText(before), fetchText(after)]),
  );
  return (
    <Loaded from={loading} what="the changes" rows={3}>
      {([old, now]) =>
        old === null || now === null ? (
          <NotCompared title="Not readable as text" />
        ) : (
          <Changes before={old} after={now} />
        )
      }
    </Loaded>
  );
}
