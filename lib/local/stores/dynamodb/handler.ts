import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { StoreOptions } from '../options.ts';
import { acceptBody, type StoreHandler } from '../server.ts';
import { signatureCheck, type SignatureFault } from '../signature.ts';
import { describeTimeToLive, updateTimeToLive } from './expiry.ts';
import { type Context, invalid, isRefusal, type Operation, TableError } from './model.ts';
import { read } from './reads.ts';
import { createTable, deleteTable, describeTable } from './tables.ts';
import { transactWriteItems } from './transactions.ts';
import { write } from './writes.ts';

const MAX_REQUEST_BYTES = 16 * 1024 * 1024;

const OPERATIONS = new Map<string, Operation>([
  ['CreateTable', createTable],
  ['DescribeTable', describeTable],
  ['DeleteTable', deleteTable],
  ['DescribeTimeToLive', describeTimeToLive],
  ['UpdateTimeToLive', updateTimeToLive],
  ['GetItem', read('getItem')],
  ['BatchGetItem', read('batchGetItem')],
  ['Query', read('query')],
  ['Scan', read('scan')],
  ['PutItem', write('putItem')],
  ['UpdateItem', write('updateItem')],
  ['DeleteItem', write('deleteItem')],
  ['TransactWriteItems', transactWriteItems],
]);

const SIGNATURE_ERRORS: Record<SignatureFault, [type: string, message: string]> = {
  missing: ['MissingAuthenticationTokenException', 'The request is not signed'],
  twice: ['InvalidSignatureException', 'The request is signed in both a header and the query'],
  malformed: ['IncompleteSignatureException', 'The signature is malformed'],
  unknownKey: ['UnrecognizedClientException', 'The access key is not known'],
  unsignedHeader: ['InvalidSignatureException', 'An x-amz-* header is not signed'],
  expired: ['InvalidSignatureException', 'The signature has expired'],
  mismatch: ['InvalidSignatureException', 'The signature does not match the request'],
};

/** Speaks DynamoDB's JSON protocol. */
export function tableHandler(context: Context, options: StoreOptions): StoreHandler {
  const checkSignature = signatureCheck('dynamodb', options);

  async function answer(request: IncomingMessage): Promise<object> {
    const { headers } = request;
    if (headers['transfer-encoding'] || Number(headers['content-length']) > MAX_REQUEST_BYTES) {
      throw invalid(`A request needs a Content-Length of at most ${MAX_REQUEST_BYTES}`);
    }
    const body = await buffer(request);
    const fault = await checkSignature(request, body);
    if (fault) throw new TableError(...SIGNATURE_ERRORS[fault]);

    const name = String(headers['x-amz-target']).replace('DynamoDB_20120810.', '');
    const operation = OPERATIONS.get(name);
    if (!operation) throw new TableError('UnknownOperationException', `The embedded table has no ${name}`);
    await context.database.ready();
    return operation(context, parseInput(body));
  }

  return async (request, response) => {
    acceptBody(request, response);
    const output = await answer(request).catch((error: unknown) => {
      response.statusCode = isRefusal(error) ? 400 : 500;
      return (isRefusal(error) ? error : new TableError('InternalServerError', String(error))).body;
    });
    response.setHeader('content-type', 'application/x-amz-json-1.0');
    response.setHeader('x-amzn-requestid', randomUUID());
    response.end(JSON.stringify(output));
  };
}

function parseInput(body: Buffer): object {
  try {
    return { ...(JSON.parse(body.toString()) as object) };
  } catch {
    throw new TableError('SerializationException', 'The body is not JSON');
  }
}
