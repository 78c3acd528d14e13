// dynalite validates requests and evaluates expressions. Its server and storage are not used: each
// action runs in-process on a store object that the caller supplies.
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import type { AttributeValue } from 'aws-lambda';
import db from 'dynalite/db/index.js';
import validations from 'dynalite/validations/index.js';
import { invalid, type Item } from './model.ts';

const MAX_EXPRESSION_BYTES = 4096;

const ACTIONS = ['batchGetItem', 'deleteItem', 'getItem', 'putItem', 'query', 'scan', 'updateItem'] as const;

export type Action = (typeof ACTIONS)[number];
type Act = (store: object, input: object, done: (error: Error | null, output?: object) => void) => void;
type Rules = Record<'types' | 'custom', object>;

const load = createRequire(import.meta.url);

/** dynalite has a file of each action's name in both of its folders. */
const loadEach = (folder: string, names: readonly string[]): object =>
  Object.fromEntries(names.map((name) => [name, load(`dynalite/${folder}/${name}.js`) as unknown]));

const ACTS = loadEach('actions', ACTIONS) as Record<Action, Act>;
const RULES = loadEach('validations', [...ACTIONS, 'createTable']) as Record<Action | 'createTable', Rules>;
const options = { maxItemSize: db.MAX_SIZE };

export type Callback = (error?: Error | null, value?: unknown) => void;

/** Valid, and in the form that is stored. dynalite takes as long to say so as the rest of a write takes. */
function isPlain(value: AttributeValue | null): boolean {
  if (Object.keys(value ?? {}).length !== 1) return false;
  const { S, N, BOOL, NULL, L, M } = value ?? {};
  if (Array.isArray(L)) return L.every(isPlain);
  if (M?.constructor === Object) return Object.values(M).every(isPlain);
  if (typeof N === 'string') return /^(0|-?[1-9]\d{0,37})$/.test(N);
  return typeof S === 'string' || typeof BOOL === 'boolean' || NULL === true;
}

/** Gives the input with its expressions parsed, less any field that dynalite does not know. */
export function validate(action: keyof typeof RULES, input: object): object {
  const { types, custom } = RULES[action];
  const item = (input as { Item?: Item }).Item;
  const Item = item && Object.fromEntries(Object.entries(item).filter(([, value]) => !isPlain(value)));
  const checked: { Item?: Item } = validations.checkTypes({ ...input, Item }, types);
  validations.checkValidations(checked, types, custom, { options });
  checkExpressions(checked);
  return checked.Item ? { ...checked, Item: { ...item, ...checked.Item } } : checked;
}

function checkExpressions(input: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(input)) {
    if (name.endsWith('Expression') && Buffer.byteLength(value as string) > MAX_EXPRESSION_BYTES) {
      throw invalid(`${name} may have at most ${MAX_EXPRESSION_BYTES} bytes`);
    }
  }
  // dynalite gets these comparisons wrong, and a refusal is better than a wrong answer.
  if (/\{"[LM]":[[{]/.test(JSON.stringify([input._condition, input._filter]))) {
    throw invalid('The embedded table cannot compare lists or maps');
  }
}

/** DynamoDB counts UTF-8 bytes where dynalite counts characters. */
export function itemBytes(item: object = {}): number {
  const json = JSON.stringify(item);
  return db.itemSize(item) + Buffer.byteLength(json) - json.length;
}

export const run = async (action: Action, store: object, validInput: object): Promise<object> =>
  (await promisify(ACTS[action])({ ...store, options }, validInput)) ?? {};
