import { describe, expect, it } from 'vitest';
import { GB } from '../../lib/contract/limits.ts';
import { ROUTES } from '../../lib/contract/routes.ts';
import { functionNameOf, onlyResourceOf, resolve, resourcesOf } from '../../lib/local/template/resources.ts';
import { readFunctions, readWiring } from '../../lib/local/template/wiring.ts';
import { FUNCTION_NAMES } from '../../lib/stack/artifacts.ts';
import { GRANTS, PERMISSIONS } from '../../lib/stack/grants.ts';
import { grantsIn } from '../support/permissions.ts';
import { certificateArn, EVERY_OPTION, templateFor } from '../support/templates.ts';

const plain = await templateFor();
const full = await templateFor(EVERY_OPTION);

const ownFunctions = (template) =>
  resourcesOf(template, 'AWS::Lambda::Function').filter(({ logicalId }) =>
    functionNameOf(template, logicalId),
  );
const statementsOf = (template, { Role }) =>
  resolve(template.Resources[Role].Properties, {}).Policies.flatMap(
    ({ PolicyDocument }) => PolicyDocument.Statement,
  );
const apiRole = resourcesOf(plain, 'AWS::IAM::Role').find(({ logicalId }) => logicalId.startsWith('ApiRole'));

const apiPolicies = apiRole.ManagedPolicyArns.map(
  (id) => resolve(plain.Resources[id].Properties, {}).PolicyDocument,
);

/** The endpoints that there must still be room for. */
const MORE_ENDPOINTS = 20;

describe('a new personal account can deploy it', () => {
  it('uses only services that cost nothing by the hour and need no approval', () => {
    const services = new Set(Object.values(full.Resources).map(({ Type }) => Type.split('::')[1]));

    expect([...services].sort().join(' ')).toBe(
      'ApiGatewayV2 Budgets CloudWatch DynamoDB Events IAM Lambda Logs Route53 S3 S3AutoDeleteObjects S3BucketNotifications SNS SQS',
    );
    expect(onlyResourceOf(full, 'AWS::ApiGatewayV2::Api').ProtocolType).toBe('HTTP');
  });

  it('runs every function on Node 24 and arm64, within the quotas of a new account', () => {
    expect(ownFunctions(full)).toHaveLength(FUNCTION_NAMES.length);
    for (const properties of ownFunctions(full)) {
      expect(properties).toMatchObject({ Runtime: 'nodejs24.x', Architectures: ['arm64'] });
      expect(properties).not.toHaveProperty('ReservedConcurrentExecutions');
      expect(properties).not.toHaveProperty('VpcConfig');
    }
  });

  it("asks for at most 512 MB a function, CDK's helpers included", () => {
    const sizes = resourcesOf(full, 'AWS::Lambda::Function').map(({ MemorySize = 128 }) => MemorySize);

    expect(sizes).toHaveLength(FUNCTION_NAMES.length + 2);
    expect(Math.max(...sizes)).toBe(512);
  });

  it.each([
    [3, 400, 600_000],
    [MORE_ENDPOINTS, 450, 700_000],
  ])(
    "has room for %i more endpoints, of today's average cost, in %i resources and %i bytes",
    (more, resources, bytes) => {
      const endpoints = ownFunctions(full).filter(
        ({ logicalId }) => functionNameOf(full, logicalId) in ROUTES,
      );
      const theirs = [
        ...endpoints,
        ...new Set(endpoints.map(({ Role }) => Role)),
        ...resourcesOf(full, 'AWS::ApiGatewayV2::Route'),
        ...resourcesOf(full, 'AWS::ApiGatewayV2::Integration'),
        ...resourcesOf(full, 'AWS::Lambda::Permission'),
      ];
      const growth = more / endpoints.length;

      expect(Object.keys(full.Resources).length + theirs.length * growth).toBeLessThanOrEqual(resources);
      expect(JSON.stringify(full, null, 1).length * (1 + growth)).toBeLessThan(bytes);
    },
  );

  it("has room for them all in any one of the API's policies, as IAM allows 10 of 6,144 characters", () => {
    const longestArn = `arn:aws:lambda:ap-southeast-2:123456789012:function:${'x'.repeat(64)}`;
    for (const policy of structuredClone(apiPolicies)) {
      const [statement] = policy.Statement;
      statement.Resource = Array(statement.Resource.length + MORE_ENDPOINTS).fill(longestArn);
      expect(JSON.stringify(policy).length).toBeLessThanOrEqual(6144);
    }
    expect([apiPolicies.length <= 10, apiRole.Policies]).toEqual([true, undefined]);
  });

  it('keeps a function in the same policy from one release to the next', () => {
    const names = apiPolicies.map(({ Statement }) =>
      Statement[0].Resource.map((id) => functionNameOf(plain, id)),
    );
    const policyOf = (name) => names.findIndex((each) => each.includes(name));
    expect(['upload', 'download', 'me', 'rewind'].map(policyOf)).toEqual([3, 0, 3, 1]);
  });

  it('makes the routes and their integrations a few at a time', () => {
    const ids = ['Route', 'Integration']
      .flatMap((type) => resourcesOf(plain, `AWS::ApiGatewayV2::${type}`))
      .map(({ logicalId }) => logicalId);
    const made = new Set();

    while (made.size < ids.length) {
      const ready = ids.filter(
        (id) => !made.has(id) && (plain.Resources[id].DependsOn ?? []).every((other) => made.has(other)),
      );
      expect(ready.length).toBeGreaterThan(0);
      expect(ready.length).toBeLessThanOrEqual(12);
      for (const id of ready) made.add(id);
    }
  });

  it('needs no parameter but the bootstrap version, and holds no secret', () => {
    expect(Object.keys(full.Parameters)).toEqual(['BootstrapVersion']);
    expect(JSON.stringify(full)).not.toContain('{{resolve:');
    const variables = new Set(readFunctions(full, {}).flatMap(({ environment }) => Object.keys(environment)));
    expect([...variables].sort()).toEqual([
      'STRATA_BUCKET',
      'STRATA_BUCKET_ORIGIN',
      'STRATA_SETTINGS',
      'STRATA_TABLE',
      'STRATA_VIRUSTOTAL_KEY_PARAMETER',
    ]);
  });
});

describe('the data', () => {
  it('keeps the logical ids that deployed stacks know it by', () => {
    expect(plain.Resources.Table.Type).toBe('AWS::DynamoDB::Table');
    expect(plain.Resources.Bucket.Type).toBe('AWS::S3::Bucket');
    expect(plain.Resources.ApiF70053CD.Type).toBe('AWS::ApiGatewayV2::Api');
  });

  it('outlives the stack unless retainData is off, but not a first deployment that fails', () => {
    for (const id of ['Table', 'Bucket']) {
      expect(plain.Resources[id]).toMatchObject({
        DeletionPolicy: 'RetainExceptOnCreate',
        UpdateReplacePolicy: 'Retain',
      });
      expect(full.Resources[id].DeletionPolicy).toBe('Delete');
    }
    expect(resourcesOf(plain, 'Custom::S3AutoDeleteObjects')).toEqual([]);
  });

  it('lies in an on-demand table with recovery, TTL and a stream', () => {
    expect(plain.Resources.Table.Properties).toMatchObject({
      BillingMode: 'PAY_PER_REQUEST',
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      TimeToLiveSpecification: { AttributeName: 'ttl', Enabled: true },
      StreamSpecification: { StreamViewType: 'NEW_AND_OLD_IMAGES' },
    });
  });

  it('lies in a private, encrypted, TLS-only bucket that browsers can upload to', () => {
    const bucket = plain.Resources.Bucket.Properties;

    expect(Object.values(bucket.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    expect(JSON.stringify(bucket.BucketEncryption)).toContain('AES256');
    expect(onlyResourceOf(plain, 'AWS::S3::BucketPolicy').PolicyDocument.Statement).toMatchObject([
      { Effect: 'Deny', Action: 's3:*', Condition: { Bool: { 'aws:SecureTransport': 'false' } } },
    ]);
    expect(bucket.CorsConfiguration.CorsRules).toMatchObject([
      {
        AllowedMethods: ['GET', 'HEAD', 'PUT'],
        ExposedHeaders: expect.arrayContaining(['ETag', 'Content-Range']),
      },
    ]);
    expect(bucket.LifecycleConfiguration.Rules).toEqual([
      { Status: 'Enabled', AbortIncompleteMultipartUpload: { DaysAfterInitiation: 8 } },
    ]);
  });
});

describe('the API', () => {
  const { routes } = readWiring(plain);

  it('leads every route of the contract to its own function', () => {
    const expected = Object.entries(ROUTES).flatMap(([functionName, { methods, path }]) =>
      methods.map((method) => ({ routeKey: `${method} ${path}`, functionName })),
    );

    expect(new Set(routes)).toEqual(
      new Set([...expected, { routeKey: '$default', functionName: 'fallback' }]),
    );
  });

  it('has no two routes that differ only in the names of their parameters', () => {
    const shapes = routes.map(({ routeKey }) => routeKey.replace(/\{\w+\}/g, '{}'));

    expect(new Set(shapes).size).toBe(shapes.length);
  });

  it('may invoke exactly the functions behind its routes, which give up before it does', () => {
    const statements = apiPolicies.flatMap(({ Statement }) => Statement);
    const invocable = statements.flatMap(({ Resource }) => Resource);
    const integrations = resourcesOf(plain, 'AWS::ApiGatewayV2::Integration');

    expect(apiRole.AssumeRolePolicyDocument.Statement).toMatchObject([
      { Principal: { Service: 'apigateway.amazonaws.com' } },
    ]);
    expect(new Set(statements.map(({ Action }) => Action))).toEqual(new Set(['lambda:InvokeFunction']));
    expect(new Set(invocable)).toEqual(new Set(integrations.map(({ IntegrationUri }) => IntegrationUri)));
    for (const { CredentialsArn, IntegrationUri } of integrations) {
      expect(CredentialsArn).toBe(apiRole.logicalId);
      expect(plain.Resources[IntegrationUri].Properties.Timeout).toBeLessThan(30);
    }
  });

  it('throttles the whole stage, has no CORS of its own, and logs no path or query', () => {
    const stage = onlyResourceOf(full, 'AWS::ApiGatewayV2::Stage');

    expect(stage.DefaultRouteSettings).toEqual({ ThrottlingRateLimit: 20, ThrottlingBurstLimit: 40 });
    expect(stage).not.toHaveProperty('RouteSettings');
    expect(stage.AccessLogSettings.Format).not.toMatch(/path|query/i);
    expect(onlyResourceOf(full, 'AWS::ApiGatewayV2::Api')).not.toHaveProperty('CorsConfiguration');
  });

  it('serves each custom domain, with a DNS record where a zone is given and an output where not', () => {
    expect(resourcesOf(full, 'AWS::ApiGatewayV2::DomainName')).toMatchObject([
      { DomainName: 'files.example.com', DomainNameConfigurations: [{ CertificateArn: certificateArn }] },
      { DomainName: 'share.example.org' },
    ]);
    expect(resourcesOf(full, 'AWS::ApiGatewayV2::ApiMapping')).toHaveLength(2);
    expect(resourcesOf(full, 'AWS::Route53::RecordSet')).toMatchObject([
      { Name: 'files.example.com.', Type: 'A', HostedZoneId: 'Z0123456789ABC' },
    ]);
    expect(JSON.stringify(full.Outputs)).toContain('Point a CNAME record for share.example.org here');
    expect(full.Outputs.Url.Value).toBe('https://files.example.com');
  });
});

describe('the event functions', () => {
  it('are triggered by presigned uploads, the stream and a ten-minute schedule', () => {
    expect(readWiring(plain)).toMatchObject({
      notifications: [{ functionName: 'validate', prefix: 'uploads/', retryAttempts: 2 }],
      stream: {
        mappings: [
          { functionName: 'release', retryAttempts: 5 },
          { functionName: 'makePictures', retryAttempts: 1, batchSize: 1 },
        ],
      },
      schedule: { functionName: 'prune', intervalMs: 600_000 },
    });
    expect(resourcesOf(plain, 'AWS::Lambda::EventSourceMapping')).toMatchObject([
      { StartingPosition: 'TRIM_HORIZON', FunctionResponseTypes: ['ReportBatchItemFailures'] },
      { StartingPosition: 'TRIM_HORIZON' },
    ]);
    expect(readFunctions(plain, {}).find(({ name }) => name === 'prune').timeoutMs).toBeLessThan(600_000);
  });

  it('say that they are on, and are all off with pauseEvents', async () => {
    const switchesOf = (template) => [
      resourcesOf(template, 'Custom::S3BucketNotifications').length,
      ...resourcesOf(template, 'AWS::Lambda::EventSourceMapping').map(({ Enabled }) => Enabled),
      onlyResourceOf(template, 'AWS::Events::Rule').State,
    ];

    expect(switchesOf(plain)).toEqual([1, true, true, 'ENABLED']);
    expect(switchesOf(await templateFor({ pauseEvents: true }))).toEqual([0, false, false, 'DISABLED']);
  });

  it('get more memory for checking larger uploads, apart from that of the API', async () => {
    const raised = await templateFor({ maxChunkedUploadSize: 50 * GB, memoryMb: { api: 1024 } });

    const others = readFunctions(raised, {}).filter(({ memoryMb }) => memoryMb !== 1024);

    expect(others).toMatchObject([
      { name: 'validate', memoryMb: 1769 },
      { name: 'prune', memoryMb: 1769 },
    ]);
  });

  it('may each send to their own failure queue, which an alarm watches', () => {
    const triggers = ['EventInvokeConfig', 'EventSourceMapping']
      .flatMap((type) => resourcesOf(plain, `AWS::Lambda::${type}`))
      .filter(({ FunctionName }) => functionNameOf(plain, FunctionName) !== 'makePictures');
    const watched = resourcesOf(plain, 'AWS::CloudWatch::Alarm').map(({ Dimensions }) => Dimensions[0].Value);

    expect(triggers).toHaveLength(3);
    for (const { FunctionName, DestinationConfig } of triggers) {
      const queue = DestinationConfig.OnFailure.Destination;
      const statements = statementsOf(
        plain,
        ownFunctions(plain).find(({ logicalId }) => logicalId === FunctionName),
      );
      expect(statements).toContainEqual({ Effect: 'Allow', Action: 'sqs:SendMessage', Resource: queue });
      expect(watched).toContain(queue);
    }
  });
});

describe('roles', () => {
  it('are shared by the functions whose grants are the same', () => {
    const policies = ownFunctions(full).map((each) => JSON.stringify(statementsOf(full, each)));

    expect(new Set(ownFunctions(full).map(({ Role }) => Role)).size).toBe(new Set(policies).size);
  });

  it('give each function its own grants and no others', () => {
    const given = grantsIn(full).map((grant) => `${grant.function} ${grant.statement.Action}`);
    const listed = FUNCTION_NAMES.flatMap((name) =>
      [...new Set(GRANTS[name])].map((permission) => `${name} ${PERMISSIONS[permission][0]}`),
    );

    expect(given.sort()).toEqual(listed.sort());
  });

  it('have exact actions, none of which invokes another function', () => {
    const actions = ownFunctions(full)
      .flatMap((each) => statementsOf(full, each))
      .flatMap(({ Action }) => Action);

    expect(actions.filter((action) => !/^(dynamodb|s3|ssm|sqs|logs):\w+$/.test(action))).toEqual([]);
  });

  it('can read a parameter only when one is named', () => {
    expect(JSON.stringify(plain)).not.toContain('ssm:GetParameter');
    expect(JSON.stringify(full)).toContain(':parameter/strata/virustotal"');
  });
});

describe('for the operator', () => {
  it('keeps all logs in one group, for as long as is set', () => {
    const { logicalId, RetentionInDays } = onlyResourceOf(full, 'AWS::Logs::LogGroup');

    expect(RetentionInDays).toBe(7);
    expect(new Set(ownFunctions(full).map(({ LoggingConfig }) => LoggingConfig.LogGroup))).toEqual(
      new Set([logicalId]),
    );
  });

  it('mails alarms and budget warnings only when there is an address', () => {
    const topic = onlyResourceOf(full, 'AWS::SNS::Topic').logicalId;

    expect(resourcesOf(full, 'AWS::CloudWatch::Alarm').map(({ AlarmActions }) => AlarmActions)).toEqual(
      Array(4).fill([topic]),
    );
    expect(onlyResourceOf(full, 'AWS::SNS::TopicPolicy').PolicyDocument.Statement).toContainEqual(
      expect.objectContaining({ Effect: 'Allow', Principal: { Service: 'cloudwatch.amazonaws.com' } }),
    );
    expect(onlyResourceOf(full, 'AWS::Budgets::Budget').Budget.BudgetLimit).toEqual({
      Amount: 5,
      Unit: 'USD',
    });
    expect(JSON.stringify(plain)).not.toMatch(/AWS::(SNS|Budgets)/);
  });

  it('outputs the command that makes the first admin token', () => {
    const functionId = plain.Outputs.AdminTokenFunction.Value.Ref;

    expect(functionNameOf(plain, functionId)).toBe('adminToken');
    expect(
      resolve(plain.Outputs.AdminTokenCommand.Value, { 'AWS::Region': 'eu-west-1', [functionId]: 'fn' }),
    ).toBe('aws lambda invoke --region eu-west-1 --function-name fn /dev/stdout');
  });
});
