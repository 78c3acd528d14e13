import { CfnOutput, type CfnResource, Stack, type StackProps } from 'aws-cdk-lib';
import type { Construct } from 'constructs';
import type { StrataSettings } from './settings.ts';
import { Strata } from './Strata.ts';

export interface StrataStackProps extends StackProps {
  readonly settings?: StrataSettings;
}

/** A stack that holds Strata and nothing else. */
export class StrataStack extends Stack {
  constructor(scope: Construct, id: string, { settings, ...props }: StrataStackProps = {}) {
    super(scope, id, { description: 'Strata: file storage and sharing with version history', ...props });
    // CDK leaves the id `Default` out of logical ids, and so out of the names that AWS derives from them.
    const { url, table, bucket, logGroup, adminTokenFunction } = new Strata(this, 'Default', settings);

    // A new logical id would swap the table or the bucket for an empty one.
    (table.node.defaultChild as CfnResource).overrideLogicalId('Table');
    (bucket.node.defaultChild as CfnResource).overrideLogicalId('Bucket');

    const output = (key: string, value: string, description: string): CfnOutput =>
      new CfnOutput(this, `${key}Output`, { key, value, description });
    const { functionName } = adminTokenFunction;
    const invoke = `aws lambda invoke --region ${this.region} --function-name ${functionName} /dev/stdout`;
    output('Url', url, 'The web page and the API');
    output('AdminTokenFunction', functionName, 'The function that makes a token for the user admin');
    output('AdminTokenCommand', invoke, 'Prints a token for the user admin');
    output('TableName', table.tableName, 'The table of files, versions and users');
    output('BucketName', bucket.bucketName, "The bucket of the files' bytes");
    output('LogGroupName', logGroup.logGroupName, 'The log of the API and of every function');
  }
}
