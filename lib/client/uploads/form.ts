import type { UploadTicket } from '../../contract/uploads/responses.ts';
import { chunksOf, toJson } from '../transport/content.ts';
import { randomKey } from '../transport/headers.ts';
import type { Content } from '../transport/platform.ts';
import { openingOf, type Stored, type Transfer } from './transfer.ts';

interface FormBody {
  readonly headers: Readonly<Record<string, string>>;
  /** Not a Blob: Node's copies its bytes at every step, which costs more than a small request does. */
  readonly form: Uint8Array;
  /** Where in it each file's bytes begin. */
  readonly starts: readonly number[];
}

export async function readWhole(content: Content): Promise<Uint8Array> {
  const bytes = new Uint8Array(content.size);
  let offset = 0;
  for await (const chunk of chunksOf(content)) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** Names travel in the JSON part, where no character needs a header's escaping. */
export function formOf(jsonPart: string, json: string, files: readonly Uint8Array[]): FormBody {
  const boundary = `strata-${randomKey()}`;
  const encoder = new TextEncoder();
  const partHead = (parameters: string, type: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; ${parameters}\r\nContent-Type: ${type}\r\n\r\n`;
  const first = encoder.encode(partHead(`name="${jsonPart}"`, 'application/json') + json);
  const fileHead = encoder.encode(
    `\r\n${partHead('name="file"; filename="file"', 'application/octet-stream')}`,
  );
  const last = encoder.encode(`\r\n--${boundary}--\r\n`);

  const form = new Uint8Array(
    files.reduce((sum, { length }) => sum + fileHead.length + length, first.length + last.length),
  );
  let end = 0;
  const append = (bytes: Uint8Array): number => {
    form.set(bytes, end);
    return (end += bytes.length);
  };
  append(first);
  const starts = files.map((file) => {
    const start = append(fileHead);
    append(file);
    return start;
  });
  append(last);
  return { headers: { 'Content-Type': `multipart/form-data; boundary=${boundary}` }, form, starts };
}

export async function sendForm(transfer: Transfer): Promise<Stored | UploadTicket> {
  const { content, declared, report } = transfer;
  const opening = openingOf(transfer);
  const { headers, form } = formOf('fields', toJson(opening.json), [await readWhole(content)]);

  report('uploading', 0);
  return transfer.post({
    headers: { ...opening.headers, ...headers },
    form,
    onSent(bytes) {
      report('uploading', Math.floor((declared.size * bytes) / form.length));
      if (bytes === form.length) report('checking', declared.size);
    },
  });
}
