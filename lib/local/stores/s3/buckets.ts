import { z } from 'zod/mini';
import { S3Error } from './errors.ts';
import { type Call, keys, type Operation } from './model.ts';
import { readXml, repeated } from './xml.ts';

const CorsRule = z.object({
  AllowedOrigin: repeated(z.string()),
  AllowedMethod: repeated(z.string()),
  AllowedHeader: repeated(z.string()),
  ExposeHeader: repeated(z.string()),
  MaxAgeSeconds: z.optional(z.string()),
});
const CorsRequest = z.object({ CORSConfiguration: z.object({ CORSRule: repeated(CorsRule) }) });

interface Bucket {
  corsRules: z.output<typeof CorsRule>[];
}

export const createBucket: Operation = async ({ database, bucket, response }) => {
  if (!/^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$/.test(bucket)) {
    throw new S3Error('InvalidBucketName', 'The bucket name is not valid');
  }
  await database.write((batch) => {
    if (batch.get(keys.bucket(bucket))) throw new S3Error('BucketAlreadyOwnedByYou', 'The bucket exists');
    batch.put(keys.bucket(bucket), { corsRules: [] } satisfies Bucket);
  });
  response.end();
};

export const headBucket: Operation = ({ response }) => void response.end();

export const putBucketCors: Operation = async (call) => {
  const corsRules = (await readXml(call, CorsRequest)).CORSConfiguration.CORSRule;
  await call.database.write((batch) => batch.put(keys.bucket(call.bucket), { corsRules } satisfies Bucket));
  call.response.end();
};

/** Adds the headers of the first CORS rule that allows the request, and says whether one did. */
export function applyCors({ database, bucket, request, response }: Call): boolean {
  const { origin, 'access-control-request-headers': headerList = '' } = request.headers;
  if (origin === undefined) return false;
  const method = request.headers['access-control-request-method'] ?? request.method ?? '';
  const headerNames = headerList.toLowerCase().match(/[^\s,]+/g) ?? [];
  const rule = (database.get(keys.bucket(bucket)) as Bucket | undefined)?.corsRules.find(
    ({ AllowedOrigin, AllowedMethod, AllowedHeader }) =>
      AllowedMethod.includes(method) &&
      AllowedOrigin.some((pattern) => matches(pattern, origin)) &&
      headerNames.every((name) => AllowedHeader.some((pattern) => matches(pattern.toLowerCase(), name))),
  );
  if (!rule) return false;

  const isOpenToAll = rule.AllowedOrigin.includes('*');
  const headers = {
    'access-control-allow-origin': isOpenToAll ? '*' : origin,
    'access-control-allow-credentials': isOpenToAll ? '' : 'true',
    'access-control-allow-methods': rule.AllowedMethod.join(', '),
    'access-control-allow-headers': headerNames.join(', '),
    'access-control-expose-headers': rule.ExposeHeader.join(', '),
    'access-control-max-age': rule.MaxAgeSeconds,
    vary: 'Origin, Access-Control-Request-Headers, Access-Control-Request-Method',
  };
  for (const [name, value] of Object.entries(headers)) if (value) response.setHeader(name, value);
  return true;
}

/** A pattern may hold one wildcard. */
function matches(pattern: string, value: string): boolean {
  const [head = '', tail] = pattern.split('*');
  return tail === undefined
    ? value === head
    : value.startsWith(head) && value.slice(head.length).endsWith(tail);
}
