import type { Decimal } from '@sangreal/validation';
import type { Domain } from '../../domain';
import type { Many, ManyMap, One } from '../../model/handles';

/** What fits in one column. */
export type Scalar = string | number | bigint | boolean | Date | Decimal | Uint8Array | readonly unknown[];

type Method = (...args: never[]) => unknown;

/** The names of a class's own data, with `id` and `version`. */
export type PropertyName<T> = {
  [Key in keyof T]-?: Key extends Exclude<keyof Domain, 'id' | 'version'>
    ? never
    : T[Key] extends Method | undefined
      ? never
      : Key;
}[keyof T] &
  string;

/** What a collection holds. */
export type MemberOf<Value> =
  Value extends Many<infer Member> ? Member : Value extends ManyMap<infer Member> ? Member : never;

/** What a property holds, with a to-one standing for its object. */
export type ValueOf<Value> = Value extends One<infer Target> ? Target : Value;

/** The domain class that an association leads to. */
export type TargetOf<Value> = Extract<ValueOf<Value> | MemberOf<Value>, Domain<unknown>>;

// Paths are spelt out for three steps. The type checker lets longer ones pass, and the query checks them when it runs.
type Shorter = [never, 0, 1, 2];

type PathsTo<T, Wanted, Steps extends number> = Steps extends 0
  ? string
  : { [Name in PropertyName<T>]: PathsFrom<Name, NonNullable<T[Name]>, Wanted, Shorter[Steps]> }[PropertyName<T>];

type PathsFrom<Name extends string, Value, Wanted, Steps extends number> = [MemberOf<Value>] extends [never]
  ? [Value] extends [Scalar]
    ? [Value] extends [Wanted]
      ? Name
      : never
    : (unknown extends Wanted ? Name : never) | `${Name}.${PathsTo<NonNullable<ValueOf<Value>>, Wanted, Steps>}`
  : never;

/** A property, or a dotted path through to-ones and embedded objects, whose value is of the wanted type. */
export type PropertyPath<T, Wanted = unknown> = keyof T extends keyof Domain ? string : PathsTo<T, Wanted, 3>;

type FetchPaths<T, Steps extends number> = Steps extends 0
  ? string
  : { [Name in PropertyName<T>]: FetchFrom<Name, NonNullable<T[Name]>, Shorter[Steps]> }[PropertyName<T>];

type FetchFrom<Name extends string, Value, Steps extends number> = [TargetOf<Value>] extends [never]
  ? [MemberOf<Value>] extends [never]
    ? never
    : Name
  : Name | `${Name}.${FetchPaths<TargetOf<Value>, Steps>}`;

/** An association, or a dotted path of them. */
export type FetchPath<T> = keyof T extends keyof Domain ? string : FetchPaths<T, 3>;

export type CollectionName<T> = keyof T extends keyof Domain
  ? string
  : { [Name in PropertyName<T>]: [MemberOf<T[Name]>] extends [never] ? never : Name }[PropertyName<T>];

export type AssociationName<T> = {
  [Name in PropertyName<T>]: [TargetOf<T[Name]>] extends [never] ? never : Name;
}[PropertyName<T>];

/** What a query reads at the end of a path. */
export type ValueAt<T, Path> = Path extends keyof T
  ? Stored<ValueOf<T[Path]>>
  : Path extends `${infer Name extends keyof T & string}.${infer Rest}`
    ? ValueAt<NonNullable<ValueOf<T[Name]>>, Rest> | Extract<Stored<ValueOf<T[Name]>>, null>
    : unknown;

type Stored<Value> = Value extends undefined ? null : Value;

/** What `get` takes. Text, as from a URL, is converted; the parts of a composite id come as an object. */
export type IdArgument = number | string | bigint | object;

/**
 * What a query accepts for a property of this type, as in `findByPrice(price: Argument<Album['price']>)`.
 * An object may be given by its id, and a `Decimal` as a number or as text.
 */
export type Argument<Value> =
  Value extends One<infer Target>
    ? Argument<Target>
    : Value extends Domain<unknown>
      ? Value | One<Value> | One<Value | null> | number | string | bigint
      : Value extends Decimal
        ? Decimal | number | string
        : Value extends bigint
          ? bigint | number
          : Stored<Value>;

/** Values that properties must equal. Null asks for a missing value. */
export type PropertyValues<T> = keyof T extends keyof Domain
  ? Readonly<Record<string, unknown>>
  : { readonly [Name in Exclude<PropertyName<T>, CollectionName<T>>]?: Argument<T[Name]> };

export type Numeric = number | bigint | Decimal;
export type Ordered = Numeric | string | Date;

/** The average of decimals is exact, and that of other numbers is a float. */
export type AverageOf<Value> = Value extends Decimal ? Decimal : number;

/** A total is no longer one of a property's listed values. */
export type SumOf<Value> = Value extends number ? number : Value;
