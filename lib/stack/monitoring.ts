import { Duration, Stack } from 'aws-cdk-lib';
import type { HttpApi } from 'aws-cdk-lib/aws-apigatewayv2';
import { CfnBudget } from 'aws-cdk-lib/aws-budgets';
import { Alarm, ComparisonOperator, type Metric, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { Construct } from 'constructs';
import type { FailureQueues } from './events.ts';
import type { ResolvedSettings } from './settings.ts';

const period = Duration.minutes(5);

export function addMonitoring(
  scope: Construct,
  api: HttpApi,
  failures: FailureQueues,
  { alarmEmail, monthlyBudgetUsd }: ResolvedSettings,
): void {
  const alarm = (name: string, metric: Metric, threshold: number, meaning: string): Alarm =>
    new Alarm(scope, name, {
      alarmDescription: `${meaning} See "${name}" in Strata's docs/runbook.md.`,
      metric,
      threshold,
      comparisonOperator: ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
      evaluationPeriods: 1,
      // An idle API or queue publishes no metrics at all.
      treatMissingData: TreatMissingData.NOT_BREACHING,
    });
  const waiting = (name: keyof FailureQueues): Metric =>
    failures[name].metricApproximateNumberOfMessagesVisible({ period });

  const serverErrors = api.metricServerError({ period, statistic: 'Sum' });
  const alarms = [
    alarm('ServerErrors', serverErrors, 5, 'The API is answering 5xx.'),
    alarm('ValidateFailed', waiting('validate'), 1, 'An upload could not be checked.'),
    alarm('ReleaseFailed', waiting('release'), 1, 'Deleted content could not be freed.'),
    alarm('PruneFailed', waiting('prune'), 1, 'A scheduled clean-up failed.'),
  ];
  if (alarmEmail === undefined) return;

  const action = new SnsAction(createTopic(scope, alarmEmail));
  for (const each of alarms) each.addAlarmAction(action);
  if (monthlyBudgetUsd !== undefined) addBudget(scope, monthlyBudgetUsd, alarmEmail);
}

function createTopic(scope: Construct, email: string): Topic {
  const topic = new Topic(scope, 'Alarms', { enforceSSL: true });
  topic.addSubscription(new EmailSubscription(email));
  // Enforcing TLS replaces the topic's default policy, which is what let CloudWatch publish.
  topic.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
      actions: ['sns:Publish'],
      resources: [topic.topicArn],
      conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(scope).account } },
    }),
  );
  return topic;
}

function addBudget(scope: Construct, amountUsd: number, email: string): void {
  // Left unnamed: a change of subscriber replaces the budget, which a fixed name would make fail.
  new CfnBudget(scope, 'Budget', {
    budget: { budgetType: 'COST', timeUnit: 'MONTHLY', budgetLimit: { amount: amountUsd, unit: 'USD' } },
    notificationsWithSubscribers: [
      { notificationType: 'ACTUAL', threshold: 80 },
      { notificationType: 'FORECASTED', threshold: 100 },
    ].map((trigger) => ({
      notification: { ...trigger, comparisonOperator: 'GREATER_THAN', thresholdType: 'PERCENTAGE' },
      subscribers: [{ subscriptionType: 'EMAIL', address: email }],
    })),
  });
}
