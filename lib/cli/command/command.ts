import { Command as Commander, Option } from 'commander';
import { createClient, type StrataClient } from '../../client/node.ts';
import { output } from '../terminal/output.ts';
import { requireLogin } from './server.ts';

interface CommonFlags {
  readonly url?: string;
  readonly json?: boolean;
}

/** An action that has itself reported a failure gives the exit code. */
type Ending = Promise<number | undefined> | Promise<void>;

/** `earlier` is the value so far of a flag that is given again. */
type Parser<Value> = (text: string, earlier?: Value) => Value;

interface FlagRules<Value> {
  readonly parse?: Parser<Value>;
  readonly choices?: readonly string[];
  readonly conflicts?: string | string[];
  readonly mandatory?: boolean;
}

type KeyOf<Name> = Name extends `${infer Head}-${infer Rest}`
  ? `${Head}${Capitalize<KeyOf<Rest>>}`
  : Name & string;
type Flag<Name, Value> = Readonly<Partial<Record<KeyOf<Name>, Value>>>;

/** What Commander makes of `--dry-run`, `--quota <size>` and `--no-quota`. */
type WithFlag<Flags, Usage, Value> = Usage extends `--no-${infer Name}`
  ? Omit<Flags, KeyOf<Name>> & Flag<Name, Flags[KeyOf<Name> & keyof Flags] | false>
  : Usage extends `${string}--${infer Long}`
    ? Flags & (Long extends `${infer Name} <${string}>` ? Flag<Name, Value> : Flag<Long, boolean>)
    : never;

export type FlagsOf<Declared> = Declared extends Command<infer Flags> ? Flags & CommonFlags : never;

export const DRY_RUN = ['--dry-run', 'show what would be done, and do nothing'] as const;

export const signedInClient = ({ url }: CommonFlags): StrataClient => createClient(requireLogin(url));

/** A command whose flags' types follow from their declarations. */
export class Command<Flags = unknown> extends Commander {
  constructor(name: string) {
    super(name);
    this.helpOption('-h, --help', 'show help')
      // So that `download --version 2` is the subcommand's.
      .enablePositionalOptions()
      .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'strata:')) })
      .exitOverride();
  }

  flag<Usage extends string, Value = string>(
    usage: Usage,
    help: string,
    rules: Parser<Value> | FlagRules<Value> = {},
  ): Command<WithFlag<Flags, Usage, Value>> {
    const { parse, choices, conflicts, mandatory } = typeof rules === 'object' ? rules : { parse: rules };
    const option = new Option(usage, help).conflicts(conflicts ?? []).makeOptionMandatory(mandatory ?? false);
    if (parse) option.argParser(parse);
    if (choices) option.choices(choices);
    return this.addOption(option) as Command<WithFlag<Flags, Usage, Value>>;
  }

  commonFlags(): this {
    this.option('--url <url>', 'the server (default: STRATA_URL, or the saved login)');
    return this.option('--json', 'print one JSON value');
  }

  examples(...lines: string[]): this {
    return this.addHelpText('after', `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`);
  }

  run(action: (args: readonly string[], flags: Flags & CommonFlags) => Ending): this {
    return this.commonFlags().action(async () => {
      const flags = this.optsWithGlobals<Flags & CommonFlags>();
      output.json = flags.json === true;
      const exitCode = await action(this.args, flags);
      if (typeof exitCode === 'number') process.exitCode = exitCode;
    });
  }

  /** For an action that has nothing to check before it needs the login. */
  runSignedIn(action: (client: StrataClient, args: readonly string[], flags: Flags) => Ending): this {
    return this.run((args, flags) => action(signedInClient(flags), args, flags));
  }
}
