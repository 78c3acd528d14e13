import { createHash } from 'node:crypto';
import { Duration, Stack } from 'aws-cdk-lib';
import { AccessLogFormat } from 'aws-cdk-lib/aws-apigateway';
import * as gateway from 'aws-cdk-lib/aws-apigatewayv2';
import { ManagedPolicy, PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import { FALLBACK_FUNCTION, type FunctionName, ROUTES } from '../contract/routes.ts';
import { ROUTE_NAMES } from './artifacts.ts';
import { createFunction } from './functions.ts';
import type { Shared } from './shared.ts';

/** Just inside the gateway's fixed 30 seconds, so that the function's log tells of a time-out. */
const TIMEOUT = Duration.seconds(29);

/** API Gateway takes 10 changes a second, and can fail a deployment that sends it all routes at once. */
const ROUTES_MADE_AT_ONCE = 5;

/** Changing this moves grants between policies, and routes could fail while that deploys. */
const INVOKE_POLICIES = 4;

/** The route's pattern stands in for the path, since a file's id is enough to fetch a public file. */
const ACCESS_LOG = {
  requestId: '$context.requestId',
  route: '$context.routeKey',
  status: '$context.status',
  latencyMs: '$context.responseLatency',
  gatewayError: '$context.error.message',
  integrationError: '$context.integrationErrorMessage',
};

/** CDK's own integration adds a permission resource for every method of every route. This one uses a role. */
class FunctionIntegration extends gateway.HttpRouteIntegration {
  readonly bind: () => gateway.HttpRouteIntegrationConfig;

  constructor(name: string, handler: IFunction, invoker: Role) {
    super(name);
    this.bind = () => ({
      type: gateway.HttpIntegrationType.AWS_PROXY,
      uri: handler.functionArn,
      credentials: gateway.IntegrationCredentials.fromRole(invoker),
      payloadFormatVersion: gateway.PayloadFormatVersion.VERSION_2_0,
    });
  }
}

/**
 * A role's inline policies hold 10,240 characters in all, and each managed one 6,144: some 50 functions. A function's
 * name decides its policy, so no deployment moves a grant, and the role waits for them all.
 */
function createInvoker(scope: Construct, handlers: readonly (readonly [string, IFunction])[]): Role {
  const shardOf = (name: string): number =>
    createHash('sha256').update(name).digest().readUInt8() % INVOKE_POLICIES;
  const managedPolicies = Array.from({ length: INVOKE_POLICIES }, (_, shard) => {
    const resources = handlers
      .filter(([name]) => shardOf(name) === shard)
      .map(([, each]) => each.functionArn);
    const invoke = new PolicyStatement({ actions: ['lambda:InvokeFunction'], resources });
    return new ManagedPolicy(scope, `ApiPolicy${shard}`, { statements: [invoke] });
  });
  return new Role(scope, 'ApiRole', {
    assumedBy: new ServicePrincipal('apigateway.amazonaws.com'),
    managedPolicies,
  });
}

/** Each route waits for an earlier one, and so does the integration that lies within its construct. */
function pace(routes: readonly gateway.HttpRoute[]): void {
  routes.forEach(({ node }, index) => {
    const earlier = routes[index - ROUTES_MADE_AT_ONCE];
    if (earlier) node.addDependency(earlier.node.findChild('Resource'));
  });
}

export function createApi(
  scope: Construct,
  shared: Shared,
): { api: gateway.HttpApi; stage: gateway.HttpStage } {
  const functionFor = (name: FunctionName): IFunction =>
    createFunction(scope, name, shared, { timeout: TIMEOUT });
  const fallback = functionFor(FALLBACK_FUNCTION);
  const endpoints = ROUTE_NAMES.map((name) => [name, functionFor(name)] as const);
  const invoker = createInvoker(scope, [[FALLBACK_FUNCTION, fallback], ...endpoints]);

  const api = new gateway.HttpApi(scope, 'Api', {
    apiName: Stack.of(scope).stackName,
    createDefaultStage: false,
    defaultIntegration: new FunctionIntegration(FALLBACK_FUNCTION, fallback, invoker),
  });
  const routes = endpoints.flatMap(([name, handler]) => {
    const { path, methods } = ROUTES[name];
    return api.addRoutes({
      path,
      methods: methods.map((method) => gateway.HttpMethod[method]),
      integration: new FunctionIntegration(name, handler, invoker),
    });
  });
  pace(routes);

  const { rate, burst } = shared.settings.throttle;
  const stage = new gateway.HttpStage(scope, 'Stage', {
    httpApi: api,
    autoDeploy: true,
    // For the whole stage: a route's own throttle fails a first deployment that creates the stage first.
    throttle: { rateLimit: rate, burstLimit: burst },
    accessLogSettings: {
      destination: new gateway.LogGroupLogDestination(shared.logGroup),
      format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
    },
  });
  // Otherwise each new route would set off a deployment of its own while the others are being made.
  stage.node.addDependency(...routes.map(({ node }) => node.findChild('Resource')));
  return { api, stage };
}
