import type { RouteName } from '../../lib/contract/addresses.ts';
import { ApiError } from '../../lib/contract/errors.ts';
import { LIMITS } from '../../lib/contract/limits.ts';
import { assertFits } from '../../lib/rules/quota.ts';
import type { Retry } from '../../lib/services/uploads/start/idempotency.ts';
import { type Declared, readGuarded, type Schema, validateGuarded } from './input.ts';
import { isMultipart, parseForm } from './parse/form.ts';
import type { Fields } from './parse/json.ts';
import type { FormPart } from './parse/multipart.ts';
import type { HttpRequest, RoutedRequest } from './request.ts';

interface Described {
  readonly filename: string;
  readonly size: number;
  readonly mimeType?: string;
}

/** For someone who sends a file in a way that no route takes. */
export const howToUpload = (url: string): string =>
  `To upload a file, send it as a form: curl -H "Authorization: Bearer TOKEN" -F file=@notes.txt ${url}`;

/** The JSON that opens a presigned upload. A body that is none is most often the file itself. */
export function readDeclaration<Name extends RouteName, Value>(
  request: RoutedRequest<Name>,
  schema: Declared<Name, 'json', Value>,
): Value {
  try {
    return readGuarded(request, schema);
  } catch (error) {
    const isNoDeclaration =
      error instanceof ApiError &&
      (['INVALID_BODY', 'BODY_TOO_LARGE'].includes(error.code) ||
        !/filename/i.test(request.body.toString('latin1')));
    if (!isNoDeclaration) throw error;
    throw new ApiError(error.code, `${error.message} ${howToUpload(request.origin + request.path)}`);
  }
}

/** An empty body counts as a form, so that its refusal speaks of the missing file. */
export function isForm({ contentType, body }: HttpRequest): boolean {
  return isMultipart(contentType) || body.length === 0;
}

export const fileRequired = ({ origin, path }: HttpRequest): ApiError =>
  new ApiError('FILE_REQUIRED', `No "file" part was sent. ${howToUpload(origin + path)}`);

export function readUploadForm<Name extends RouteName, Value extends Partial<Described>>(
  request: RoutedRequest<Name>,
  schema: Declared<Name, 'form', Value>,
): { fields: Value & Described; bytes: Buffer } {
  const { contentType, body } = request;
  const form = isMultipart(contentType) ? parseForm(contentType, body) : undefined;
  if (!form?.file) throw fileRequired(request);
  return readFilePart(request, schema, { ...form, file: form.file });
}

/** Fields that are given win over what the file part says of itself. */
export function readFilePart<Value extends Partial<Described>>(
  request: HttpRequest,
  schema: Schema<Value>,
  { file, fields: given }: { readonly file: FormPart; readonly fields: Fields },
): { fields: Value & Described; bytes: Buffer } {
  const fields = validateGuarded(request, schema, given);
  const { filename = file.filename, size = file.bytes.length, mimeType = file.contentType } = fields;
  if (!filename) {
    throw new ApiError(
      'FILE_REQUIRED',
      'The "file" part has no file name. Choose a file; with curl, put @ before its path.',
    );
  }
  assertFits(
    file.bytes.length,
    LIMITS.inlineBytes,
    "a form's limit",
    'Use a presigned upload: POST JSON {filename, size} to /api/files/upload, then PUT the bytes to its uploadUrl.',
  );
  return { fields: { ...fields, filename, size, mimeType }, bytes: file.bytes };
}

export function idempotencyKeyOf({ headers }: HttpRequest): string | undefined {
  const key = headers['idempotency-key'];
  if (key && key.length > LIMITS.idempotencyKeyLength) {
    throw new ApiError(
      'INVALID_FIELD',
      `Idempotency-Key must be at most ${LIMITS.idempotencyKeyLength} characters.`,
    );
  }
  return key === '' ? undefined : key;
}

export function retryOf(request: HttpRequest, { password }: Pick<Retry, 'password'>): Retry {
  return { idempotencyKey: idempotencyKeyOf(request), password };
}
