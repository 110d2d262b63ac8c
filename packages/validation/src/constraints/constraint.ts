import type { Class } from '@sangreal/core';
import type { PropertyDescription, PropertyDraft } from '../properties/property-description';

/** Nothing or true accepts the value. False, a message code, or `[code, ...arguments]` rejects it. */
export type ValidatorResult = boolean | string | readonly [string, ...unknown[]] | null | undefined | void;

/** A property's constraints, resolved. Each limit has the property's own type. */
export interface Constraints {
  readonly blank?: boolean;
  readonly email?: boolean;
  readonly url?: boolean;
  readonly creditCard?: boolean;
  /** As written; the whole string must match it. */
  readonly matches?: RegExp;
  readonly inList?: readonly unknown[];
  readonly notEqual?: unknown;
  readonly min?: unknown;
  readonly max?: unknown;
  readonly range?: readonly [unknown, unknown];
  readonly minSize?: number;
  readonly maxSize?: number;
  readonly size?: readonly [number, number];
  readonly scale?: number;
  /** The properties within which it is unique; none when it is unique in the whole table. */
  readonly unique?: readonly string[];
  readonly validator?: (value: never, object: never) => ValidatorResult | Promise<ValidatorResult>;
}

/** Why a value was refused. */
export interface Failure {
  readonly code: string;
  /** The message's arguments from `{3}` on. */
  readonly limits?: readonly unknown[];
  /** A message that came with the rule. */
  readonly defaultMessage?: string | undefined;
}

export type Check = (value: unknown, object: object) => Failure | undefined | Promise<Failure | undefined>;

export interface Rule {
  readonly constraint: string;
  readonly check: Check;
  /** It also runs for null in a nullable field. */
  readonly checksNull?: boolean;
  /** It also runs for an empty string that is allowed. */
  readonly checksEmpty?: boolean;
}

/** One entry of the table of constraints. `Setting` is its resolved value. */
export interface ConstraintDefinition<Setting = never> extends Pick<Rule, 'checksNull' | 'checksEmpty'> {
  /** What it is for, to end the sentence "It suits ...". */
  readonly suited: string;
  /** What its value is, to end the sentence "It takes ...". */
  readonly takes: string;
  suits(property: Pick<PropertyDraft, 'kind' | 'type'>): boolean;
  /** Gives the setting in its resolved form, undefined when it is switched off, or `MISMATCH`. */
  resolve(setting: unknown, property: PropertyDraft): unknown;
  compile?(setting: Setting, property: PropertyDescription, owner: Class): Check;
}
