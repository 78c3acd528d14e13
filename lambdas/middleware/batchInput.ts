import { ApiError } from '../../lib/contract/errors.ts';
import { LIMITS } from '../../lib/contract/limits.ts';
import { BatchForm } from '../../lib/contract/uploads/requests.ts';
import { validateGuarded } from './input.ts';
import { entriesOf, isMultipart, toFields } from './parse/form.ts';
import { decodeText, type Fields, isFields, parseJson } from './parse/json.ts';
import { type FormPart, parseMultipart } from './parse/multipart.ts';
import { isSpellingOf } from './parse/spelling.ts';
import type { HttpRequest } from './request.ts';
import { fileRequired, idempotencyKeyOf } from './uploadInput.ts';

/** One file of a batch, with its own fields and those that all share. */
export interface Batched {
  readonly file: FormPart;
  readonly fields: Fields;
  /** Made from the request's header, if that has one. */
  readonly idempotencyKey: string | undefined;
}

function readOwnFields(list: unknown, fileCount: number): Fields[] {
  if (list === undefined) return [];
  if (Array.isArray(list) && list.length === fileCount && list.every(isFields)) return list;
  throw new ApiError(
    'INVALID_FIELD',
    `files must be a JSON list with one object of fields for each "file" part, of which there are ${fileCount}.`,
  );
}

/** The list of 100 paths can be longer than any other field. */
const entriesIn = (part: FormPart): [string, unknown][] =>
  isSpellingOf('files', part.name)
    ? [['files', parseJson(decodeText(part.bytes, 'The field "files"'), 'The field "files"')]]
    : entriesOf(part);

/** Refuses the request for what concerns all its files. What concerns one is left to that file's verdict. */
export function readBatch(request: HttpRequest): Batched[] {
  const { contentType, body } = request;
  const parts = isMultipart(contentType)
    ? parseMultipart(contentType, body, LIMITS.batchFiles + LIMITS.formParts)
    : [];
  const files = parts.filter(({ name }) => isSpellingOf('file', name));
  if (files.length === 0) throw fileRequired(request);
  if (
    files.length > LIMITS.batchFiles ||
    files.reduce((sum, { bytes }) => sum + bytes.length, 0) > LIMITS.inlineBytes
  ) {
    throw new ApiError(
      'BODY_TOO_LARGE',
      `A batch takes ${LIMITS.batchFiles} files and ${LIMITS.inlineBytes} bytes in all. Send the rest in another.`,
    );
  }
  const { files: list, ...shared } = toFields(
    parts.filter((part) => !files.includes(part)).flatMap(entriesIn),
  );
  validateGuarded(request, BatchForm, shared);
  const own = readOwnFields(list, files.length);
  const key = idempotencyKeyOf(request);
  return files.map((file, index) => ({
    file,
    // A file cannot take back a protection that the request asks for all.
    fields: toFields([...Object.entries(shared), ...Object.entries(own[index] ?? {})]),
    idempotencyKey: key && `${key}\n${index}`,
  }));
}
