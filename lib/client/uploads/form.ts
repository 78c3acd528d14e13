import { chunksOf, toJson } from '../transport/content.ts';
import { idempotencyHeader, randomKey } from '../transport/headers.ts';
import type { Content } from '../transport/platform.ts';
import type { Destination, Transfer } from './transfer.ts';

export interface FormBody {
  readonly headers: Readonly<Record<string, string>>;
  /** Not a Blob: Node's copies its bytes at every step, which costs more than a small request does. */
  readonly body: Uint8Array;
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
  const [boundary, encoder] = [`strata-${randomKey()}`, new TextEncoder()];
  const partHead = (parameters: string, type: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; ${parameters}\r\nContent-Type: ${type}\r\n\r\n`;
  const first = encoder.encode(partHead(`name="${jsonPart}"`, 'application/json') + json);
  const fileHead = encoder.encode(
    `\r\n${partHead('name="file"; filename="file"', 'application/octet-stream')}`,
  );
  const last = encoder.encode(`\r\n--${boundary}--\r\n`);

  const body = new Uint8Array(
    files.reduce((sum, { length }) => sum + fileHead.length + length, first.length + last.length),
  );
  let end = 0;
  const append = (bytes: Uint8Array): number => {
    body.set(bytes, end);
    return (end += bytes.length);
  };
  append(first);
  const starts = files.map((file) => {
    const start = append(fileHead);
    append(file);
    return start;
  });
  append(last);
  return { headers: { 'Content-Type': `multipart/form-data; boundary=${boundary}` }, body, starts };
}

export async function sendForm<Body>(transfer: Transfer, destination: Destination): Promise<Body> {
  const { connection, content, declared, report } = transfer;
  const fields = toJson({ ...declared, ...destination.fields });
  const { headers, body } = formOf('fields', fields, [await readWhole(content)]);

  report('uploading', 0);
  return connection.body<Body>('POST', destination.path, {
    headers: { ...destination.headers, ...idempotencyHeader(transfer.idempotencyKey), ...headers },
    body,
    onSent(bytes) {
      report('uploading', Math.floor((declared.size * bytes) / body.length));
      if (bytes === body.length) report('checking', declared.size);
    },
  });
}
