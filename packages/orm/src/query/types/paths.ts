import type { Logger } from '@sangreal/core';
import type { Decimal } from '@sangreal/validation';
import type { Domain } from '../../domain';
import type { One } from '../../model/handles';

/** What fits in one column. */
export type Scalar = string | number | bigint | boolean | Date | Decimal | Uint8Array | readonly unknown[];

// These types tell kinds apart by one key each. Comparing whole structures costs many times more to check.

type Inherited = Exclude<keyof Domain, 'id' | 'version'>;
type Transient<T> = '$transient' extends keyof T ? keyof NonNullable<T['$transient']> : never;
type DataName<T, Name extends keyof T> = Name extends string
  ? T[Name] extends CallableFunction | Logger | undefined
    ? never
    : Name
  : never;

/** The names of a class's stored data, with `id` and `version`. */
export type PropertyName<T> = DataName<T, Exclude<keyof T, Inherited | Transient<T>>>;

/** What a handle's brand says that it holds. */
type Branded<Value, Brand> = Brand extends keyof Value
  ? string extends keyof Value
    ? never
    : Exclude<Value[Brand], undefined>
  : never;

/** What a collection holds. */
export type MemberOf<Value> = Branded<Value, 'manyOf' | 'mapOf'>;

/** What a property holds, with a to-one standing for its object. */
export type ValueOf<Value> = [Branded<Value, 'oneOf'>] extends [never] ? Value : Branded<Value, 'oneOf'>;

/** Those of some types that are domain classes. */
export type DomainIn<Value> = Value extends { save: unknown; version: unknown } ? Value : never;

/** The domain class that an association leads to. */
export type TargetOf<Value> = DomainIn<Branded<Value, 'oneOf' | 'manyOf' | 'mapOf'>>;

/** Code that is written for any class, such as a plugin's, may name any property. */
type AnyName<T> = keyof T extends keyof Domain ? string : never;

// Paths are spelt out for three steps. The type checker lets longer ones pass, and the query checks them when it runs.
type Shorter = [never, 0, 1, 2];

type PathsTo<T, Wanted, Steps extends number, Name = PropertyName<T>> = Steps extends 0
  ? string
  : Name extends keyof T & string
    ? PathsFrom<Name, NonNullable<T[Name]>, Wanted, Shorter[Steps]>
    : never;

type PathsFrom<Name extends string, Value, Wanted, Steps extends number> = [Value] extends [Scalar]
  ? [Value] extends [Wanted]
    ? Name
    : never
  : [MemberOf<Value>] extends [never]
    ? (unknown extends Wanted ? Name : never) | `${Name}.${PathsTo<NonNullable<ValueOf<Value>>, Wanted, Steps>}`
    : never;

/** A property, or a dotted path through to-ones and embedded objects, whose value is of the wanted type. */
export type PropertyPath<T, Wanted = unknown> = AnyName<T> | PathsTo<T, Wanted, 3>;

type FetchPaths<T, Steps extends number, Name = PropertyName<T>> = Steps extends 0
  ? string
  : Name extends keyof T & string
    ? FetchFrom<Name, T[Name], Shorter[Steps]>
    : never;

type FetchFrom<Name extends string, Value, Steps extends number> = [TargetOf<Value>] extends [never]
  ? [MemberOf<Value>] extends [never]
    ? never
    : Name
  : Name | `${Name}.${FetchPaths<TargetOf<Value>, Steps>}`;

/** An association, or a dotted path of them. */
export type FetchPath<T> = AnyName<T> | FetchPaths<T, 3>;

export type CollectionName<T> =
  AnyName<T> | { [Name in PropertyName<T>]: [MemberOf<T[Name]>] extends [never] ? never : Name }[PropertyName<T>];

export type AssociationName<T> = {
  [Name in PropertyName<T>]: [TargetOf<T[Name]>] extends [never] ? never : Name;
}[PropertyName<T>];

/** What a query reads at the end of a path. The brackets keep the checker from trying every path in advance. */
export type ValueAt<T, Path> = [Path] extends [keyof T]
  ? Stored<ValueOf<T[Path]>>
  : [Path] extends [`${infer Name extends keyof T & string}.${infer Rest}`]
    ? ValueAt<NonNullable<ValueOf<T[Name]>>, Rest> | Extract<Stored<ValueOf<T[Name]>>, null>
    : unknown;

type Stored<Value> = Value extends undefined ? null : Value;

/** What `get` takes. Text, as from a URL, is converted; the parts of a composite id come as an object. */
export type IdArgument = number | string | bigint | object;

/**
 * What a query accepts for a property of this type, as in `findByPrice(price: Argument<Album['price']>)`.
 * An object may be given by its id, and a `Decimal` as a number or as text.
 */
export type Argument<Value> = ArgumentFor<ValueOf<Value>>;

type ArgumentFor<Value> = Value extends { save: unknown; version: unknown; id: unknown }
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
