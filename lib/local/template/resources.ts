import type { CreateTableInput, UpdateTimeToLiveInput } from '@aws-sdk/client-dynamodb';
import type { CORSRule } from '@aws-sdk/client-s3';
interface Resource {
  readonly Type: string;
  readonly Properties?: unknown;
  readonly Metadata?: Readonly<Record<string, unknown>>;
}

export interface Template {
  readonly Resources: Readonly<Record<string, Resource>>;
  readonly Outputs: Readonly<Record<string, { readonly Value: unknown }>>;
}

/** What is read of each type of resource, once its references are resolved. */
interface Properties {
  'AWS::ApiGatewayV2::Integration': { IntegrationUri: string };
  'AWS::ApiGatewayV2::Route': { RouteKey: string; Target: string };
  'AWS::DynamoDB::Table': CreateTableInput & UpdateTimeToLiveInput;
  'AWS::Events::Rule': { State: string; ScheduleExpression: string; Targets: [{ Arn: string }] };
  'AWS::Lambda::EventInvokeConfig': { FunctionName: string; MaximumRetryAttempts: number };
  'AWS::Lambda::EventSourceMapping': Properties['AWS::Lambda::EventInvokeConfig'] & {
    Enabled: boolean;
    BatchSize: number;
    FilterCriteria: { Filters: { Pattern: string }[] };
  };
  'AWS::Lambda::Function': {
    Handler: string;
    Timeout: number;
    MemorySize: number;
    Environment: { Variables: Record<string, string> };
  };
  'AWS::S3::Bucket': {
    CorsConfiguration: { CorsRules: (CORSRule & { ExposedHeaders: string[]; MaxAge: number })[] };
  };
  'Custom::S3BucketNotifications': {
    NotificationConfiguration: {
      LambdaFunctionConfigurations: {
        LambdaFunctionArn: string;
        Filter: { Key: { FilterRules: { Name: string; Value: string }[] } };
      }[];
    };
  };
}

type Identified<Type extends keyof Properties> = Properties[Type] & { readonly logicalId: string };

/** The values of `Ref` by logical id, and of `Fn::GetAtt` by `LogicalId.Attribute`. */
export type References = Readonly<Record<string, string>>;

/**
 * Evaluates the intrinsic functions that CDK emits. A reference with no given value becomes the logical id,
 * which is all that it takes to follow one resource to another.
 */
export function resolve(node: unknown, references: References): unknown {
  if (Array.isArray(node)) return node.map((item) => resolve(item, references));
  if (typeof node !== 'object' || node === null) return node;

  if ('Ref' in node) return references[String(node.Ref)] ?? node.Ref;
  if ('Fn::GetAtt' in node) {
    const [logicalId, attribute] = node['Fn::GetAtt'] as [string, string];
    return references[`${logicalId}.${attribute}`] ?? logicalId;
  }
  if ('Fn::Join' in node) {
    const [separator, parts] = resolve(node['Fn::Join'], references) as [string, string[]];
    return parts.join(separator);
  }
  return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, resolve(value, references)]));
}

/** The resolved properties of every resource of a type, each with its logical id. */
export function resourcesOf<Type extends keyof Properties>(
  template: Template,
  type: Type,
  references: References = {},
): Identified<Type>[] {
  return Object.entries(template.Resources)
    .filter(([, resource]) => resource.Type === type)
    .map(([logicalId, { Properties }]) => ({
      ...(resolve(Properties, references) as Properties[Type]),
      logicalId,
    }));
}

export function onlyResourceOf<Type extends keyof Properties>(
  template: Template,
  type: Type,
): Identified<Type> {
  const [resource, ...others] = resourcesOf(template, type);
  if (!resource || others.length > 0) throw new Error(`The template must have exactly one ${type}.`);
  return resource;
}

/** A function goes by the name of its bundle's folder. CDK's own helper functions have none. */
export function functionNameOf(template: Template, logicalId: string): string | undefined {
  const assetPath = template.Resources[logicalId]?.Metadata?.['aws:asset:path'];
  return /[\\/]functions[\\/](\w+)$/.exec(String(assetPath))?.[1];
}
