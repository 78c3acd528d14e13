import type { DynamoDB } from '@aws-sdk/client-dynamodb';
import type { S3 } from '@aws-sdk/client-s3';
import { onlyResourceOf, type Template } from './resources.ts';

/** Does for the table what CloudFormation would. It is safe to repeat, also after being cut short. */
export async function provisionTable(client: DynamoDB, template: Template, TableName: string): Promise<void> {
  const table = onlyResourceOf(template, 'AWS::DynamoDB::Table');
  await client
    .createTable({
      TableName,
      AttributeDefinitions: table.AttributeDefinitions,
      KeySchema: table.KeySchema,
      BillingMode: table.BillingMode,
      GlobalSecondaryIndexes: table.GlobalSecondaryIndexes,
      StreamSpecification: { ...table.StreamSpecification, StreamEnabled: true },
    })
    .catch(ignore('ResourceInUseException'));
  await client.waitUntilTableExists({ TableName }, { minDelay: 0.02, maxDelay: 0.5, maxWaitTime: 60 });

  const { TimeToLiveDescription } = await client.describeTimeToLive({ TableName });
  if (TimeToLiveDescription?.TimeToLiveStatus === 'ENABLED') return;
  await client.updateTimeToLive({ TableName, TimeToLiveSpecification: table.TimeToLiveSpecification });
}

export async function provisionBucket(client: S3, template: Template, Bucket: string): Promise<void> {
  const { CorsConfiguration } = onlyResourceOf(template, 'AWS::S3::Bucket');
  // CloudFormation and S3's API spell two of the fields differently.
  const CORSRules = CorsConfiguration.CorsRules.map(({ ExposedHeaders, MaxAge, ...rule }) => ({
    ...rule,
    ExposeHeaders: ExposedHeaders,
    MaxAgeSeconds: MaxAge,
  }));
  await client.createBucket({ Bucket }).catch(ignore('BucketAlreadyOwnedByYou'));
  await client.putBucketCors({ Bucket, CORSConfiguration: { CORSRules } });
}

const ignore = (name: string) => (error: unknown) => {
  if (!(error instanceof Error && error.name === name)) throw error;
};
