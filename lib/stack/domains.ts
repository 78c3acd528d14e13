import { CfnOutput, Stack, Token } from 'aws-cdk-lib';
import { ApiMapping, DomainName, type HttpStage } from 'aws-cdk-lib/aws-apigatewayv2';
import { Certificate } from 'aws-cdk-lib/aws-certificatemanager';
import { ARecord, HostedZone, RecordTarget } from 'aws-cdk-lib/aws-route53';
import { ApiGatewayv2DomainProperties } from 'aws-cdk-lib/aws-route53-targets';
import { Construct } from 'constructs';
import type { ResolvedSettings } from './settings.ts';

type Domain = ResolvedSettings['domains'][number];

export function addDomain(parent: Construct, stage: HttpStage, domain: Domain): void {
  const { name, certificateArn, hostedZone } = domain;
  assertSameRegion(Stack.of(parent).region, name, certificateArn);

  // Named after the domain, so that reordering the list replaces nothing.
  const scope = new Construct(parent, name);
  const domainName = new DomainName(scope, 'Domain', {
    domainName: name,
    certificate: Certificate.fromCertificateArn(scope, 'Certificate', certificateArn),
  });
  new ApiMapping(scope, 'Mapping', { api: stage.api, stage, domainName });

  if (!hostedZone) {
    new CfnOutput(scope, 'Target', {
      description: `Point a CNAME record for ${name} here`,
      value: domainName.regionalDomainName,
    });
    return;
  }
  new ARecord(scope, 'Record', {
    zone: HostedZone.fromHostedZoneAttributes(scope, 'Zone', {
      hostedZoneId: hostedZone.id,
      zoneName: hostedZone.name,
    }),
    recordName: `${name}.`,
    target: RecordTarget.fromAlias(
      new ApiGatewayv2DomainProperties(domainName.regionalDomainName, domainName.regionalHostedZoneId),
    ),
  });
}

function assertSameRegion(region: string, name: string, certificateArn: string): void {
  if (Token.isUnresolved(region) || Token.isUnresolved(certificateArn)) return;
  if (certificateArn.split(':')[3] !== region) {
    throw new Error(`The certificate for ${name} must be in the stack's region, ${region}.`);
  }
}
