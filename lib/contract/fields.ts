import * as z from 'zod/mini';
import { EXPIRES_FORMS } from './errors.ts';
import { LIMITS, USERNAME_PATTERN } from './limits.ts';

// Forms and queries carry only text, and people type it loosely. Each field here takes both its
// JSON type and the ways that it is written as text.

const loosely = <Schema extends z.ZodMiniType>(
  read: (text: string) => unknown,
  schema: Schema,
): z.ZodMiniPipe<z.ZodMiniTransform, Schema> =>
  z.pipe(
    z.transform((value): unknown => (typeof value === 'string' ? read(value.trim()) : value)),
    schema,
  );

const numberOrText = (text: string): unknown => (/^[+-]?\d+(\.\d+)?$/.test(text) ? Number(text) : text);
const meansNull = (text: string): boolean => /^(null)?$/i.test(text);

function integer(min: number, max: number): z.ZodMiniInt {
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
  const error = `must be a whole number ${range}`;
  return z.int({ error }).check(z.gte(min, { error }), z.lte(max, { error }));
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodMiniType<number> {
  return loosely(numberOrText, integer(min, max));
}

export function wholeNumberOrNull(min: number): z.ZodMiniType<number | null> {
  const read = (text: string): unknown => (meansNull(text) ? null : numberOrText(text));
  return loosely(read, z.nullable(integer(min, Number.MAX_SAFE_INTEGER)));
}

function readFlag(text: string): unknown {
  if (/^(true|1|yes|on)$/i.test(text)) return true;
  return /^(false|0|no|off)$/i.test(text) ? false : text;
}

export const flag = (): z.ZodMiniType<boolean> =>
  loosely(readFlag, z.boolean({ error: 'must be true or false' }));

export function oneOf<const Value extends string>(
  values: readonly Value[],
  error = `must be one of ${values.join(', ')}`,
): z.ZodMiniType<Value> {
  const read = (text: string): unknown =>
    values.find((value) => value.toLowerCase() === text.toLowerCase()) ?? text;
  return loosely(read, z.enum(values, { error }));
}

export function text(maxLength?: number): z.ZodMiniString<string> {
  const schema = z.string({ error: 'must be text' });
  if (maxLength === undefined) return schema;
  return schema.check(
    z.maxLength(maxLength, { error: `must be at most ${maxLength} characters` }),
    // JSON can spell half of a surrogate pair, which UTF-8, and so the table, cannot hold.
    z.refine((value) => !/\p{Cs}/u.test(value), { error: 'must be valid Unicode text' }),
  );
}

export function matching(pattern: RegExp, description: string): z.ZodMiniType<string> {
  const error = `must be ${description}`;
  return loosely((value) => value, z.string({ error }).check(z.regex(pattern, { error })));
}

export const sha256 = (): z.ZodMiniType<string> =>
  z.pipe(
    matching(/^[0-9a-fA-F]{64}$/, '64 hexadecimal digits'),
    z.transform((hex) => hex.toLowerCase()),
  );

export const username = (): z.ZodMiniType<string> =>
  matching(USERNAME_PATTERN, '1 to 64 ASCII letters, digits and ._@- that start with a letter, digit or _');

/** A short text that is shown on a line of its own. */
export function label(maxLength: number): z.ZodMiniType<string> {
  const checked = text(maxLength).check(
    z.minLength(1, { error: 'cannot be empty' }),
    z.refine((value) => !/\p{Cc}/u.test(value), {
      error: 'cannot hold a line break or other control character',
    }),
  );
  return loosely((value) => value.normalize('NFC'), checked);
}

/** An empty password is no password. */
export const password = (): z.ZodMiniType<string | null> =>
  z.pipe(
    z.nullable(text(LIMITS.passwordLength)),
    z.transform((value) => (value === '' ? null : value)),
  );

/** The expiry rule reads the text, so that its refusal can name the cause. */
export const expiresAt = (): z.ZodMiniType<string | null> =>
  loosely(
    (value) => (meansNull(value) ? null : value),
    z.nullable(
      z.string({ error: 'must be an ISO 8601 time such as 2031-03-05T18:00:00Z, or null for never' }),
    ),
  );

/** A time that may lie in the past. The rule that reads it names the cause of a refusal. */
export function instant(): z.ZodMiniType<string> {
  const error = 'must be an ISO 8601 time such as 2031-03-05T18:00:00Z';
  return loosely((value) => value, z.string({ error }).check(z.minLength(1, { error })));
}

/** As with `expiresAt`, the expiry rule reads the value. */
export const expires = (): z.ZodMiniType<number | string> =>
  z.union([z.number(), z.string()], { error: `must be ${EXPIRES_FORMS}` });

/** Clients send `null` for "not given" as often as they leave the key out. */
export const optional = <Value>(
  schema: z.ZodMiniType<Value>,
): z.ZodMiniOptional<z.ZodMiniType<Value | undefined>> =>
  z.optional(
    z.pipe(
      z.pipe(
        z.transform((value): unknown => (value === '' ? null : value)),
        z.nullable(schema),
      ),
      z.transform((value) => value ?? undefined),
    ),
  );

/** For a field of a sister route that would do harm if it were ignored here. */
export const refused = (advice: string): z.ZodMiniOptional<z.ZodMiniType<undefined>> =>
  optional(z.never({ error: `does not apply on this route. ${advice}` }));
