import { MINUTE_MS } from '../../contract/limits.ts';
import {
  functionNameOf,
  onlyResourceOf,
  type References,
  resolve,
  resourcesOf,
  type Template,
} from './resources.ts';

export interface FunctionDefinition {
  readonly name: string;
  readonly exportName: string;
  readonly timeoutMs: number;
  readonly memoryMb: number;
  readonly environment: Readonly<Record<string, string>>;
}

export interface RouteDefinition {
  /** Such as `GET /api/files/{fileId}` or `$default`. */
  readonly routeKey: string;
  readonly functionName: string;
}

/** A function that is invoked without anyone waiting for its answer. */
export interface AsyncTarget {
  readonly functionName: string;
  readonly retryAttempts: number;
}

export interface StreamMapping extends AsyncTarget {
  readonly batchSize: number;
  /** A record is delivered if it matches any one of these. */
  readonly filters: readonly object[];
}

/** What leads to which function. */
export interface Wiring {
  readonly routes: readonly RouteDefinition[];
  readonly notifications: readonly (AsyncTarget & { readonly prefix: string })[];
  readonly stream: { readonly isEnabled: boolean; readonly mappings: readonly StreamMapping[] };
  readonly schedule: {
    readonly functionName: string;
    readonly isEnabled: boolean;
    readonly intervalMs: number;
  };
  readonly adminTokenFunction: string;
}

export const readFunctions = (template: Template, references: References): FunctionDefinition[] =>
  resourcesOf(template, 'AWS::Lambda::Function', references).flatMap((properties) => {
    const name = functionNameOf(template, properties.logicalId);
    if (name === undefined) return [];
    return {
      name,
      exportName: properties.Handler.replace(/^index\./, ''),
      timeoutMs: properties.Timeout * 1000,
      memoryMb: properties.MemorySize,
      environment: properties.Environment.Variables,
    };
  });

export function readWiring(template: Template): Wiring {
  const integrations = resourcesOf(template, 'AWS::ApiGatewayV2::Integration');
  const routes = resourcesOf(template, 'AWS::ApiGatewayV2::Route').map(({ RouteKey, Target }) => {
    const integration = integrations.find(({ logicalId }) => Target === `integrations/${logicalId}`);
    return { routeKey: RouteKey, functionName: nameOf(template, integration?.IntegrationUri) };
  });

  const invokeConfigs = resourcesOf(template, 'AWS::Lambda::EventInvokeConfig');
  const notifications = resourcesOf(template, 'Custom::S3BucketNotifications')
    .flatMap(({ NotificationConfiguration }) => NotificationConfiguration.LambdaFunctionConfigurations)
    .map(({ LambdaFunctionArn: id, Filter }) => ({
      functionName: nameOf(template, id),
      retryAttempts: invokeConfigs.find(({ FunctionName }) => FunctionName === id)?.MaximumRetryAttempts ?? 2,
      prefix: Filter.Key.FilterRules.find(({ Name }) => Name === 'prefix')?.Value ?? '',
    }));

  const mappings = resourcesOf(template, 'AWS::Lambda::EventSourceMapping')
    .filter(({ Enabled }) => Enabled)
    .map((mapping) => ({
      functionName: nameOf(template, mapping.FunctionName),
      retryAttempts: mapping.MaximumRetryAttempts,
      batchSize: mapping.BatchSize,
      filters: mapping.FilterCriteria.Filters.map(({ Pattern }) => JSON.parse(Pattern) as object),
    }));

  const stream = { isEnabled: mappings.length > 0, mappings };
  const adminTokenFunction = nameOf(template, resolve(template.Outputs.AdminTokenFunction?.Value, {}));
  return { routes, notifications, stream, schedule: readSchedule(template), adminTokenFunction };
}

function readSchedule(template: Template): Wiring['schedule'] {
  const rule = onlyResourceOf(template, 'AWS::Events::Rule');
  const minutes = /^rate\((\d+) minutes?\)$/.exec(rule.ScheduleExpression)?.[1];
  if (minutes === undefined)
    throw new Error(`The schedule ${rule.ScheduleExpression} is not a rate in minutes.`);
  return {
    functionName: nameOf(template, rule.Targets[0].Arn),
    isEnabled: rule.State === 'ENABLED',
    intervalMs: Number(minutes) * MINUTE_MS,
  };
}

function nameOf(template: Template, logicalId: unknown): string {
  const name = functionNameOf(template, String(logicalId));
  if (name === undefined) throw new Error(`${String(logicalId)} is not one of Strata's functions.`);
  return name;
}
