import * as z from 'zod/mini';
import { $ZodObject, $ZodOptional, $ZodType } from 'zod/v4/core';
import { DECLARED } from './areas.ts';
import { ERROR_STATUS } from './errors.ts';
import type { Body, Method, Need, Route } from './route.ts';
import type { RouteName } from './routes.ts';
import * as schemas from './schemas.ts';

const ROUTES: Readonly<Record<RouteName, Route>> = DECLARED;

type Json = Record<string, unknown>;
type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Queries become parameters and forms gain a `file`, so neither is a component. Nor are the pieces in lower case. */
const COMPONENT_NAMES = new Map<unknown, string>(
  Object.entries(schemas)
    .filter(([name]) => /^[A-Z]/.test(name) && !/(Query|Form)$/.test(name))
    .map(([name, schema]) => [schema, name]),
);

const HEADER_DESCRIPTIONS: Record<string, string | undefined> = {
  'Idempotency-Key': 'A retry with the same key gets the first answer and changes nothing.',
  'X-File-Password': 'The password of the file or folder, as percent-encoded UTF-8.',
  'If-None-Match': 'An ETag from an earlier download.',
  'If-Match': 'Refuses with 412 unless the file still has this ETag.',
  Range: 'Answered with a redirect to a URL that serves ranges, or under a condition with up to 4 MB.',
  'If-Range': 'Where the file no longer has this ETag, gives all of it, or a 412 if it is large.',
  Prefer: '`return=minimal` asks for a 204 with no body.',
};

const STATUS_DESCRIPTIONS: Record<string, string | undefined> = {
  201: 'Created',
  202: 'Accepted, and not finished yet',
  204: 'Done',
  206: 'The range that was asked for',
  302: 'The bytes are at the short-lived URL in `Location`',
  304: 'The ETag still matches',
};

const SECURITY_SCHEMES = {
  bearer: { type: 'http', scheme: 'bearer' },
  basic: { type: 'http', scheme: 'basic', description: 'Any user name, with the token as the password.' },
  session: { type: 'apiKey', in: 'cookie', name: 'strata_session' },
};

const SIGNED_IN = Object.keys(SECURITY_SCHEMES).map((scheme) => ({ [scheme]: [] }));
const SECURITY: Partial<Record<Need, Json[]>> = { nothing: [], link: [{}, ...SIGNED_IN] };

const NOTES: Partial<Record<Need, string>> = {
  upload: "An upload request's token works here too.",
  admin: 'For admins only.',
};

const reference = (name: string): JsonSchema => ({ $ref: `#/components/schemas/${name}` });

function spellOut(root: $ZodType): JsonSchema {
  const schema = z.toJSONSchema(root, {
    io: 'input',
    override({ zodSchema, jsonSchema }) {
      const name = zodSchema === root ? undefined : COMPONENT_NAMES.get(zodSchema);
      if (name !== undefined) {
        for (const keyword of Object.keys(jsonSchema)) Reflect.deleteProperty(jsonSchema, keyword);
        Object.assign(jsonSchema, reference(name));
      } else if (zodSchema instanceof $ZodObject) {
        // Zod takes every field that starts with a transform for optional, and all loose fields do.
        jsonSchema.required = Object.entries(zodSchema._zod.def.shape)
          .filter(([, field]) => !(field instanceof $ZodOptional))
          .map(([key]) => key);
      }
      if (jsonSchema.format === 'date-time') delete jsonSchema.pattern;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
  delete schema.$schema;
  return schema;
}

function schemaOf(schema: $ZodType): JsonSchema {
  const name = COMPONENT_NAMES.get(schema);
  return name === undefined ? spellOut(schema) : reference(name);
}

function parameters(path: string, { query, headers = [] }: Route): Json[] {
  const text = { type: 'string' };
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => name);
  const inQuery = Object.entries(query ? (spellOut(query).properties ?? {}) : {});
  return [
    ...inPath.map((name) => ({ name, in: 'path', required: true, schema: text })),
    ...inQuery.map(([name, schema]) => ({ name, in: 'query', schema })),
    ...headers.map((name) => ({ name, in: 'header', description: HEADER_DESCRIPTIONS[name], schema: text })),
  ];
}

function formSchema(fields: z.ZodMiniObject): JsonSchema {
  const { properties, required = [] } = spellOut(fields);
  const file: JsonSchema = { type: 'string', format: 'binary' };
  const parts: JsonSchema = fields === schemas.BatchForm ? { type: 'array', items: file } : file;
  return { type: 'object', properties: { file: parts, ...properties }, required: ['file', ...required] };
}

function requestBody({ json, form }: Route): Json | undefined {
  if (!json && !form) return undefined;
  const content: Json = {};
  if (json) content['application/json'] = { schema: schemaOf(json) };
  if (json === schemas.PasswordRequest) {
    content['application/x-www-form-urlencoded'] = { schema: schemaOf(json) };
  }
  if (form) content['multipart/form-data'] = { schema: formSchema(form) };
  return { required: form !== undefined || !json?.safeParse({}).success, content };
}

function content(bodies: readonly Body[]): Json | undefined {
  const entries = bodies
    .filter((body) => body !== null)
    .map((body): [string, Json] =>
      typeof body === 'string' ? [body, {}] : ['application/json', { schema: schemaOf(body) }],
    );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function responses(name: RouteName, method: Method): Json {
  const describe = (description: string, bodies: readonly Body[]): Json => ({
    description,
    content: method === 'HEAD' ? undefined : content(bodies),
  });
  const successes = Object.entries(ROUTES[name].responses).map(([status, bodies]): [string, Json] => [
    status,
    describe(STATUS_DESCRIPTIONS[status] ?? 'OK', [bodies].flat()),
  ]);
  // What gives a browser a page also refuses it with one.
  const givesPage = Object.values(ROUTES[name].responses).flat().includes('text/html');
  const refusals = givesPage ? [schemas.Failure, 'text/html'] : [schemas.Failure];
  return {
    ...Object.fromEntries(successes),
    '4XX': describe('Refused; `code` and `error` say why', refusals),
    '5XX': describe('Failed on the server; a 503 is worth a retry', refusals),
  };
}

function operation(name: RouteName, method: Method): Json {
  const details = ROUTES[name];
  const { path, needs, methods } = details;
  return {
    operationId: method === methods[0] ? name : `${name}By${method === 'HEAD' ? 'Head' : 'Post'}`,
    summary: details.summary,
    description: NOTES[needs],
    security: SECURITY[needs] ?? SIGNED_IN,
    parameters: parameters(path, details),
    requestBody: method === 'GET' || method === 'HEAD' ? undefined : requestBody(details),
    responses: responses(name, method),
  };
}

function componentSchemas(): Json {
  const components: Json = {};
  for (const [schema, name] of COMPONENT_NAMES) {
    if (schema instanceof $ZodType) components[name] = spellOut(schema);
  }
  // Not an enum, so that a generated client survives a code that a later release adds.
  const code = { type: 'string', examples: Object.keys(ERROR_STATUS) };
  const failure = spellOut(schemas.Failure);
  return { ...components, Failure: { ...failure, properties: { ...failure.properties, code } } };
}

/** The API as an OpenAPI 3.1 document. Its `undefined` values drop out when it is written as JSON. */
export function openApiDocument(): Json & { openapi: string } {
  const paths: Record<string, Json> = {};
  for (const name of Object.keys(ROUTES) as RouteName[]) {
    const item = (paths[ROUTES[name].path] ??= {});
    for (const method of ROUTES[name].methods) item[method.toLowerCase()] = operation(name, method);
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Strata',
      version: '1',
      description: 'File storage and sharing with version history and expiry. Sizes are bytes.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '/' }],
    paths,
    components: { schemas: componentSchemas(), securitySchemes: SECURITY_SCHEMES },
  };
}
