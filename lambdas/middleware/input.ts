import type { ZodMiniType } from 'zod/mini';
import type { RouteName } from '../../lib/contract/addresses.ts';
import { ApiError, type ErrorCode } from '../../lib/contract/errors.ts';
import type { SchemaOf } from '../../lib/contract/types.ts';
import { parseFields } from './parse/form.ts';
import type { Fields } from './parse/json.ts';
import { findProtections } from './parse/protectingFields.ts';
import { respell } from './parse/spelling.ts';
import type { HttpRequest, RoutedRequest } from './request.ts';

export type Schema<Value> = ZodMiniType<Value> & { readonly shape: object };

/** A function names its route's schemas itself, so that its bundle holds no others. */
export type Declared<Name extends RouteName, Part extends 'query' | 'json' | 'form', Value> = Schema<Value> &
  NoInfer<SchemaOf<Name, Part>>;

const CODE_BY_FIELD = new Map<unknown, ErrorCode>([
  ['expires', 'INVALID_EXPIRY'],
  ['expiresAt', 'INVALID_EXPIRY'],
  ['linkExpiresAt', 'INVALID_EXPIRY'],
  ['filename', 'INVALID_FILENAME'],
  ['path', 'INVALID_PATH'],
  ['parts', 'INVALID_PARTS'],
]);

/** The list of parts is the one field with fields inside it. */
function respellParts(parts: unknown): unknown {
  if (!Array.isArray(parts)) return parts;
  return parts.map((part: unknown) =>
    typeof part === 'object' && part !== null ? respell(part as Fields, ['PartNumber', 'ETag']) : part,
  );
}

export function validate<Value>(schema: Schema<Value>, given: Fields): Value {
  const fields = respell(given, Object.keys(schema.shape));
  if ('parts' in schema.shape) fields.parts = respellParts(fields.parts);
  const result = schema.safeParse(fields);
  if (result.success) return result.data;
  const { path = [], message = 'is not valid' } = result.error.issues[0] ?? {};
  const name = path.join('.');
  const isMissing = path.length === 1 && fields[name] === undefined;
  throw new ApiError(
    CODE_BY_FIELD.get(path[0]) ?? 'INVALID_FIELD',
    `${name} ${isMissing ? 'is required, and ' : ''}${message}.`,
  );
}

function fieldsOf({ contentType, body }: HttpRequest): Fields {
  return parseFields(contentType, body);
}

/** Some clients fill the body of a POST that needs none with junk, which is ignored unless it may ask for something. */
export function optionalFieldsOf(request: HttpRequest): Fields {
  try {
    return fieldsOf(request);
  } catch (error) {
    if (/pas+w|visib|download|expir|version|path|\0/i.test(request.body.toString())) throw error;
    return {};
  }
}

export function readQuery<Name extends RouteName, Value>(
  request: RoutedRequest<Name>,
  schema: Declared<Name, 'query', Value>,
): Value {
  return validate(schema, request.query);
}

export function readBody<Name extends RouteName, Value>(
  request: RoutedRequest<Name>,
  schema: Declared<Name, 'json', Value>,
): Value {
  return validate(schema, fieldsOf(request));
}

/** However it is spelt, and with any value but a plain no: a dry run must not turn into the real thing. */
function namesDryRun(fields: Fields): boolean {
  const { dryRun = null } = respell(fields, ['dryRun']);
  return ![null, false, 0, 'false', '0'].some((no) => no === dryRun);
}

export const asksForDryRun = (request: HttpRequest): boolean =>
  namesDryRun(request.query) || namesDryRun(fieldsOf(request));

/** The query can ask for a dry run, and cannot call one off. */
export function readWithDryRun<Name extends RouteName, Value extends { dryRun?: boolean }>(
  request: RoutedRequest<Name>,
  schema: Declared<Name, 'json', Value>,
): Value {
  const value = readBody(request, schema);
  return namesDryRun(request.query) ? { ...value, dryRun: true } : value;
}

/** For every route that makes or changes a file: a protection that the request asks for is read or refused. */
export function validateGuarded<Value>({ query }: HttpRequest, schema: Schema<Value>, fields: Fields): Value {
  return validate(schema, findProtections(fields, query, Object.keys(schema.shape)));
}

export function readGuarded<Name extends RouteName, Value>(
  request: RoutedRequest<Name>,
  schema: Declared<Name, 'json', Value>,
  fields = fieldsOf(request),
): Value {
  return validateGuarded(request, schema, fields);
}

/** A change that names no field is most likely a misspelt one, which must not pass for a success. */
export function assertChanges(changes: object, { shape }: Schema<unknown>): void {
  if (Object.values(changes).every((value) => value === undefined))
    throw new ApiError('INVALID_FIELD', `Nothing to change. Give any of ${Object.keys(shape).join(', ')}.`);
}
