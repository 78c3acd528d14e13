import { resolveSettings, type StrataSettings } from './settings.ts';

/** CDK's own keys all hold an `@`, a colon or a hyphen. Any other is ours, so that a typo is caught. */
const SETTING_KEY = /^\w+(\.\w+)*$/;

type Tree = Record<string, unknown>;

/** Reads and checks settings such as `retention: {enforce: true}` from cdk.json and `retention.enforce=true` from `-c`. */
export function settingsFromContext(context: Readonly<Tree>): StrataSettings {
  // Sorted, so that `retention.min` refines `retention` and is not replaced by it.
  const keys = Object.keys(context)
    .filter((key) => SETTING_KEY.test(key))
    .sort();
  let settings: Tree = {};
  for (const key of keys) settings = withValue(settings, key.split('.'), decode(context[key]));
  resolveSettings(settings);
  return settings;
}

/** Turns `key=value` arguments into context, as `cdk -c` does. */
export function contextFromArguments(assignments: readonly string[]): Tree {
  return Object.fromEntries(
    assignments.map((assignment) => {
      const [key = '', ...value] = assignment.split('=');
      if (value.length === 0 || !SETTING_KEY.test(key)) {
        throw new Error(
          `"${assignment}" is not a setting. Write it as key=value, such as retention.enforce=true.`,
        );
      }
      return [key, value.join('=')];
    }),
  );
}

/** `-c` gives only strings. */
function decode(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

function withValue(tree: unknown, [key = '', ...rest]: string[], value: unknown): Tree {
  const branches: Tree = typeof tree === 'object' ? { ...tree } : {};
  return { ...branches, [key]: rest.length > 0 ? withValue(branches[key], rest, value) : value };
}
