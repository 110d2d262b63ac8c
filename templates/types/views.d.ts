/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-empty-object-type */
// What "sangreal check" needs for the code that it generates from views. A view is JavaScript and cannot assert
// a type, so whatever is unknown becomes `any`.
import type * as sangreal from 'sangreal';

type Values<T> = { [Name in keyof T]: $$Loose<T[Name]> };

/** One model, or `$$Open` if its type does not say what names it has. */
type Given<Model> = unknown extends Model
  ? $$Open
  : Model extends undefined | null | void
    ? {}
    : string extends keyof Model
      ? $$Open
      : [keyof Model] extends [never]
        ? string extends Model
          ? {}
          : $$Open
        : Model;

type Closed<Model> = Model extends unknown ? (string extends keyof Model ? never : Model) : never;
type KeysOf<Model> = Model extends unknown ? keyof Model : never;

/** What `respond` calls a value: `album`, `albumList`, or its own names if it is a plain object. */
type Named<Value, Classes> = Value extends undefined | null
  ? never
  : Value extends readonly (infer Item)[]
    ? { [Name in keyof Classes & string as NonNullable<Item> extends Classes[Name] ? `${Name}List` : never]: Value } & {
        itemList: Value;
      }
    : Value extends sangreal.Errors
      ? { errors: Value }
      : Value extends object
        ? { [Name in keyof Classes as Value extends Classes[Name] ? Name : never]: Value } & (Value extends {
            hasErrors(): boolean;
          }
            ? unknown
            : Value)
        : { item: Value };

type Over<Lower, Upper> = Lower extends unknown
  ? Upper extends unknown
    ? string extends keyof Lower | keyof Upper
      ? Upper | $$Open
      : Omit<Lower, keyof Upper> & Upper
    : never
  : never;

type Answer<Result, Classes> = Result extends readonly unknown[]
  ? Named<Result, Classes>
  : Result extends object
    ? Given<Result>
    : never;

type Site<Sites, Number> = Extract<Sites, { site: Number }> & { model: unknown; value: unknown };

type Each<Model, Names extends string, Provided, Known> = Model extends unknown
  ? {
      [Name in Names]: Name extends keyof Model
        ? $$Loose<Model[Name]>
        : Name extends keyof Provided
          ? Provided[Name]
          : Name extends Known
            ? undefined
            : any;
    }
  : never;

type Item<Source> = unknown extends Source
  ? any
  : Source extends undefined | null
    ? never
    : Source extends PromiseLike<infer Ready>
      ? Item<Ready>
      : Source extends string | number | bigint | boolean
        ? Source
        : Source extends ReadonlyMap<infer Key, infer Value>
          ? { key: Key; value: $$Loose<Value> }
          : Source extends Iterable<infer Element> | AsyncIterable<infer Element>
            ? $$Loose<Element>
            : any;

/** A tag leaves out an attribute that is null, and the built-in ones write anything as text. */
type Attributes<Attrs, Text> = {
  [Name in keyof Attrs]:
    | Attrs[Name]
    | (undefined extends Attrs[Name] ? null | undefined : never)
    | (string extends Attrs[Name] ? Text : never);
};

type AttributesOf<Namespace extends string, Name extends string> =
  $$Member<$$Member<sangreal.TagNamespaces, Namespace>, Name> extends (attrs: infer Attrs, body: never) => unknown
    ? unknown extends Attrs
      ? any
      : Attributes<Attrs, Namespace extends 'g' | 'f' ? number | sangreal.SafeHtml : never>
    : any;

declare global {
  type $$Loose<T> = unknown extends T ? any : T;
  type $$Open = { [name: string]: any };
  type $$Member<Owner, Name extends string> = Name extends keyof Owner ? Owner[Name] : any;

  /** The names that every view has. */
  interface $$Implicit {
    g: sangreal.TagNamespaces['g'];
    tagLibs: sangreal.TagNamespaces;
    params: Values<sangreal.Params>;
    flash: Values<sangreal.Flash>;
    session: Values<sangreal.Session>;
    request: sangreal.HttpRequest;
    response: sangreal.HttpResponse;
    controllerName: string;
    actionName: string;
    application: sangreal.Application;
    currentLocale: string;
    include: (name: string, model?: object) => Promise<sangreal.SafeHtml>;
    html: typeof sangreal.html;
    raw: typeof sangreal.raw;
  }

  /** The model of a view that a status is mapped to. */
  interface $$Failure {
    status: number;
    code: string;
    message: string;
    errors?: sangreal.ValidationError['errors'];
    exception: any;
  }

  // The models of an action's result, of a call of `render`, and of a call of `respond`.
  type $$Returned<Action, Classes> = Action extends (...args: never[]) => infer Result
    ? unknown extends Awaited<Result>
      ? $$Open
      : Answer<Awaited<Result>, Classes>
    : $$Open;
  type $$Rendered<Sites, Number> = Given<Site<Sites, Number>['model']>;
  type $$Responded<Sites, Number, Classes> = unknown extends Site<Sites, Number>['value']
    ? $$Open | $$Rendered<Sites, Number>
    : Over<Named<Site<Sites, Number>['value'], Classes>, $$Rendered<Sites, Number>>;

  /** A model as a view that declares its own gets it, with what filters may add. */
  type $$Offered<Model, Declared, Added> = Model extends unknown
    ? string extends keyof Model
      ? never
      : Model & Pick<Declared, Exclude<keyof Declared & ('*' extends Added ? string : Added), keyof Model>>
    : never;

  /** The names that a view may use, and their types. A name that only some of its models have may be undefined. */
  type $$Names<Model> = [Model] extends [never] ? string : KeysOf<Model>;
  type $$Variables<Model, Names extends string, Provided> = [Closed<Model>] extends [never]
    ? Each<{}, Names, Provided, never>
    : Each<Closed<Model>, Names, Provided, KeysOf<Closed<Model>>>;

  const $$any: any;
  function $$use<T>(value: T): void;
  function $$maybe(value: unknown): boolean;
  function $$text(...parts: unknown[]): any;
  function $$item<Source>(source: Source): Item<Source>;
  function $$ready<T extends string | number | boolean | {} | null | undefined>(value: T): Awaited<T>;
  function $$ready(value: unknown): any;
  function $$tag<Namespace extends string, Name extends string>(
    namespace: Namespace,
    name: Name,
  ): (attrs: AttributesOf<Namespace, Name>) => void;

  // For the copies of source files in which methods yield the models that they render.
  type $$Yielded<Method> = Method extends (...args: never[]) => AsyncIterable<infer Sites> ? Sites : never;
  function $$site<Number extends number, Model, Value>(
    site: Number,
    model: Model,
    value?: Value,
  ): { site: Number; model: Model; value: Value };
  function $$then<T>(yielded: unknown, result: T): T;
  function $$inner<Self, Sites>(
    self: Self,
    twin: (this: Self, ...args: any[]) => AsyncIterable<Sites>,
  ): AsyncIterable<Sites>;
}
