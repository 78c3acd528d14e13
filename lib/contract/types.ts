import type * as z from 'zod/mini';
import type { RouteName } from './addresses.ts';
import type { DECLARED } from './areas.ts';
import type { shareSettings } from './files/requests.ts';

// What a route takes and answers, as types. Handlers and the client are held to these, so a schema cannot
// change without them.

type Declared<Name extends RouteName> = (typeof DECLARED)[Name];

/** `never` where the route takes no such part. */
export type SchemaOf<Name extends RouteName, Part extends 'query' | 'json' | 'form'> =
  Declared<Name> extends Record<Part, infer Schema> ? Schema : never;

export type FieldsOf<Name extends RouteName, Part extends 'query' | 'json' | 'form'> = z.infer<
  SchemaOf<Name, Part>
>;

export type StatusOf<Name extends RouteName> = keyof Declared<Name>['responses'] & number;

type Each<Bodies> = Bodies extends readonly (infer Body)[] ? Body : Bodies;

/** The schemas and media types that a route declares for a status, with `null` for no body. */
export type BodiesOf<Name extends RouteName, Status extends StatusOf<Name> = StatusOf<Name>> = Each<
  Declared<Name>['responses'][Status]
>;

/** The JSON that a route answers with a status, or with any. */
export type AnswerOf<Name extends RouteName, Status extends StatusOf<Name> = StatusOf<Name>> = z.infer<
  Extract<BodiesOf<Name, Status>, z.ZodMiniType>
>;

export type MethodOf<Name extends RouteName> = Declared<Name>['methods'][number];

/** The settings of a file's link, as an upload gives them. */
export type ShareFields = z.infer<z.ZodMiniObject<typeof shareSettings>>;
