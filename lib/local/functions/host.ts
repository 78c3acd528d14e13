import { MB } from '../../contract/limits.ts';
import { errorLine } from '../log.ts';
import type { FunctionDefinition } from '../template/wiring.ts';
import { type Sandbox, type SandboxOptions, startSandbox } from './sandbox.ts';

/** Lambda's limit each way, counted on the JSON. */
export const PAYLOAD_LIMIT_BYTES = 6 * MB;

/** Rejects if the function throws, crashes, times out or answers with too much. */
export type Invoke = (functionName: string, eventJson: string) => Promise<unknown>;

export interface HostOptions extends SandboxOptions {
  readonly definitions: readonly FunctionDefinition[];
}

export interface FunctionHost {
  readonly invoke: Invoke;
  readonly close: () => Promise<void>;
}

/** Starts each function's thread when it is first needed, and another when that one is gone. */
export function hostFunctions(options: HostOptions): FunctionHost {
  const alive = new Set<Sandbox>();
  let closed = false;

  function sandboxOf(name: string): Sandbox {
    if (closed) throw new Error('The runtime has stopped.');
    for (const sandbox of alive) if (sandbox.name === name && sandbox.isUsable()) return sandbox;

    const definition = options.definitions.find((each) => each.name === name);
    if (!definition) throw new Error(`The stack has no function "${name}".`);
    const sandbox = startSandbox(definition, options, () => alive.delete(sandbox));
    alive.add(sandbox);
    return sandbox;
  }

  return {
    async invoke(name, eventJson) {
      try {
        const resultJson = await sandboxOf(name).invoke(eventJson);
        if (Buffer.byteLength(resultJson) > PAYLOAD_LIMIT_BYTES) {
          throw new Error("The function's answer exceeds Lambda's 6 MB.");
        }
        return JSON.parse(resultJson) as unknown;
      } catch (error) {
        if (!closed) options.log(errorLine(String(error), name));
        throw error;
      }
    },
    async close() {
      closed = true;
      await Promise.all([...alive].map((sandbox) => sandbox.stop()));
    },
  };
}
