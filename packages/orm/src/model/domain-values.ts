import type { Logger } from '@sangreal/core';
import type { Decimal } from '@sangreal/validation';
import type { Domain } from '../domain';
import type { Many, ManyMap, One } from './handles';

/** A member of a collection, or the values to create one from. */
export type MemberValue<T> = T extends Domain<unknown> ? T | DomainValuesOf<T> : PlainValue<T>;

type PlainValue<T> = T extends Decimal ? Decimal | string | number : T;

type Value<T> = 'oneOf' extends keyof T
  ? T extends One<infer Target>
    ? Target | One<Target> | NonNullable<Target>['id'] | DomainValuesOf<Target>
    : never
  : 'manyOf' extends keyof T
    ? T extends Many<infer Member>
      ? readonly MemberValue<Member>[]
      : never
    : 'mapOf' extends keyof T
      ? T extends ManyMap<infer Member>
        ? Readonly<Record<string, MemberValue<Member>>> | ReadonlyMap<string, MemberValue<Member>>
        : never
      : PlainValue<T>;

// An object of another class would pass for values, since it has an id too.
type DomainValuesOf<Target> = Target extends Domain<unknown> ? DomainValues<Target> & { save?: never } : never;

type IsField<T, Name extends keyof T> =
  Name extends Exclude<keyof Domain, 'id' | 'version'>
    ? never
    : NonNullable<T[Name]> extends ((...args: never[]) => unknown) | Logger
      ? never
      : Name;

/** What `create` takes: any of a class's fields, with objects in place of `One` and arrays in place of `Many`. */
export type DomainValues<T> = { [Name in keyof T as IsField<T, Name>]?: Value<T[Name]> };
