import type { ErrorCode } from '../../contract/errors.ts';
import type { PathParameters, RouteName } from '../../contract/routes.ts';
import type { AnswerOf, FieldsOf, MethodOf, StatusOf } from '../../contract/types.ts';
import type { HttpResponse } from './platform.ts';

export interface CallOptions {
  readonly headers?: Readonly<Record<string, string>>;
  /** Of the link, for a guest. */
  readonly password?: string | undefined;
  /** Doing it twice would do harm, so it is sent again only if it surely did not run. */
  readonly once?: boolean;
  /** A refusal that is not tried again, whatever its status. */
  readonly finalCode?: ErrorCode;
  readonly signal?: AbortSignal;
  readonly onSent?: (bytes: number) => void;
}

type Json<Fields> = [Fields] extends [never]
  ? { readonly json?: never }
  : Partial<Fields> extends Fields
    ? { readonly json?: Fields }
    : { readonly json: Fields };

type Form<Fields> = [Fields] extends [never] ? never : { readonly form: Uint8Array };

type Query<Fields> = { readonly [Key in keyof Fields]: Fields[Key] | null };

/** The parameters of a route's path, beside its query and body. The method is by default the route's first. */
export type Call<Name extends RouteName> = PathParameters<Name> &
  CallOptions & { readonly method?: MethodOf<Name>; readonly query?: Query<FieldsOf<Name, 'query'>> } & (
    Json<FieldsOf<Name, 'json'>> | Form<FieldsOf<Name, 'form'>>
  );

type Arguments<Name extends RouteName> = object extends Call<Name> ? [call?: Call<Name>] : [call: Call<Name>];

/** Its status tells which body it has. */
export type Answer<Name extends RouteName> = {
  [Status in StatusOf<Name>]: { readonly status: Status; readonly body: AnswerOf<Name, Status> };
}[StatusOf<Name>] &
  Pick<HttpResponse, 'header'>;

type DataOf<Body> = Body extends { readonly data: infer Data } ? Data : unknown;

/** Calls a route by its name. All that it takes and answers is the contract's. */
export interface Calls {
  call<Name extends RouteName>(name: Name, ...call: Arguments<Name>): Promise<Answer<Name>>;
  /** The answer's body alone. */
  body<Name extends RouteName>(name: Name, ...call: Arguments<Name>): Promise<AnswerOf<Name>>;
  /** What the body holds, on the routes that wrap it in `{success, data}`. */
  data<Name extends RouteName>(name: Name, ...call: Arguments<Name>): Promise<DataOf<AnswerOf<Name>>>;
  /** For an answer that is not wanted. */
  run<Name extends RouteName>(name: Name, ...call: Arguments<Name>): Promise<void>;
}
