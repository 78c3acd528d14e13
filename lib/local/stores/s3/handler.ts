import { randomUUID } from 'node:crypto';
import type { StoreOptions } from '../options.ts';
import type { StoreHandler } from '../server.ts';
import { signatureCheck, type SignatureFault } from '../signature.ts';
import { applyCors, createBucket, headBucket, putBucketCors } from './buckets.ts';
import { S3Error, type S3ErrorCode } from './errors.ts';
import { listMultipartUploads, listObjects, listParts } from './listings.ts';
import { keys, targetOf, type Call, type Context, type Operation } from './model.ts';
import {
  abortMultipartUpload,
  completeMultipartUpload,
  createMultipartUpload,
  uploadPart,
} from './multipart.ts';
import { deleteObject, getObject, putObject } from './objects.ts';
import { sendXml } from './xml.ts';

const MAX_KEY_BYTES = 1024;

const OPERATIONS = new Map<string, Operation>([
  ['PUT bucket', createBucket],
  ['HEAD bucket', headBucket],
  ['PUT bucket cors', putBucketCors],
  ['GET bucket list-type', listObjects],
  ['GET bucket uploads', listMultipartUploads],
  ['PUT object', putObject],
  ['GET object', getObject],
  ['HEAD object', getObject],
  ['DELETE object', deleteObject],
  ['POST object uploads', createMultipartUpload],
  ['PUT object partNumber uploadId', uploadPart],
  ['GET object uploadId', listParts],
  ['POST object uploadId', completeMultipartUpload],
  ['DELETE object uploadId', abortMultipartUpload],
]);

/** Any other query parameter selects the operation, so an unknown one is refused and never ignored. */
const ARGUMENT = /^(x-.*|response-.*|max-.*|.*-marker|prefix|start-after|continuation-token)$/i;

const SIGNATURE_ERRORS: Record<SignatureFault, [S3ErrorCode, message: string]> = {
  missing: ['AccessDenied', 'Access Denied'],
  twice: ['InvalidArgument', 'Only one auth mechanism allowed'],
  malformed: ['AuthorizationHeaderMalformed', 'The signature is malformed'],
  unknownKey: ['InvalidAccessKeyId', 'The access key is not known'],
  unsignedHeader: ['AccessDenied', 'There were headers present in the request which were not signed'],
  expired: ['AccessDenied', 'Request has expired'],
  mismatch: ['SignatureDoesNotMatch', 'The signature does not match the request'],
};

/** Speaks S3's REST protocol, path-style. */
export function objectHandler(context: Context, options: StoreOptions): StoreHandler {
  const checkSignature = signatureCheck('s3', options);

  async function answer(call: Call): Promise<void> {
    await call.database.ready();
    const isCorsAllowed = applyCors(call);
    if (call.request.method === 'OPTIONS') {
      if (!isCorsAllowed) throw new S3Error('AccessForbidden', 'No CORS rule allows this request');
      call.response.end();
      return;
    }
    const fault = await checkSignature(call.request);
    if (fault) throw new S3Error(...SIGNATURE_ERRORS[fault]);

    const operation = chooseOperation(call);
    if (operation !== createBucket && !call.database.get(keys.bucket(call.bucket))) {
      throw new S3Error('NoSuchBucket', 'The bucket does not exist');
    }
    if (Buffer.byteLength(call.key) > MAX_KEY_BYTES)
      throw new S3Error('KeyTooLongError', 'The key is too long');
    await operation(call);
  }

  return async (request, response) => {
    response.setHeader('x-amz-request-id', randomUUID());
    try {
      await answer({ ...context, ...targetOf(request), request, response });
    } catch (error) {
      if (response.headersSent) throw error;
      const { status, code, message } =
        error instanceof S3Error ? error : new S3Error('InternalError', String(error));
      response.statusCode = status;
      sendXml(response, 'Error', { Code: code, Message: message });
      // Many clients read no answer until they have sent their whole body.
      request.resume();
    }
  };
}

function chooseOperation({ request, key, query }: Call): Operation {
  const selectors = [...query.keys()].filter((name) => !ARGUMENT.test(name)).sort();
  const name = [request.method, key ? 'object' : 'bucket', ...selectors].join(' ');
  const operation = OPERATIONS.get(name);
  if (!operation) throw new S3Error('NotImplemented', `The embedded object store has no "${name}"`);
  // An ignored condition would let through here what S3 refuses.
  if (request.headers['if-unmodified-since'] ?? (operation !== getObject && request.headers['if-match'])) {
    throw new S3Error('NotImplemented', `The embedded object store has no such condition on "${name}"`);
  }
  return operation;
}
