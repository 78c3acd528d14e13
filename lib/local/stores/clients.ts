import { DynamoDB } from '@aws-sdk/client-dynamodb';
import { S3 } from '@aws-sdk/client-s3';
import { TIMEOUTS_MS } from '../../store/timeouts.ts';
import type { Identity } from './options.ts';

/** Spelled out, so that the host's own AWS configuration has no say. */
const SETTINGS = {
  requestHandler: TIMEOUTS_MS,
  defaultsMode: 'standard',
  useFipsEndpoint: false,
  useDualstackEndpoint: false,
} as const;

export const s3Client = (endpoint: string, { region, credentials }: Identity): S3 =>
  new S3({ ...SETTINGS, endpoint, region, credentials, forcePathStyle: true });

export const dynamoDbClient = (endpoint: string, { region, credentials }: Identity): DynamoDB =>
  new DynamoDB({ ...SETTINGS, endpoint, region, credentials });
