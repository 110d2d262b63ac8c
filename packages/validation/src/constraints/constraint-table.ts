import { types } from 'node:util';
import { policyOf, type PropertyDescription, type PropertyDraft } from '../properties/property-description';
import { convertValue } from '../types/convert';
import { MISMATCH, type LogicalType } from '../types/logical-type';
import { isText } from '../types/value-types';
import type { Check, ConstraintDefinition, Constraints, Failure, ValidatorResult } from './constraint';
import { comparisonFor, sizeOf, unitOf } from './measures';

type Suitability = Pick<ConstraintDefinition, 'suits' | 'suited'>;

const NUMBERS: LogicalType[] = ['int', 'bigint', 'float', 'decimal'];
const ORDERED: LogicalType[] = [...NUMBERS, 'datetime', 'date'];

const oneOf = (allowed: LogicalType[], suited: string): Suitability => ({
  suited,
  suits: ({ kind, type }) => kind.shape === 'one' && allowed.includes(type as LogicalType),
});

const FOR_TEXT = oneOf(['string', 'text'], 'a string');
const FOR_ORDERED = oneOf(ORDERED, 'a number or a date; a string has minSize, maxSize and size');
const FOR_COMPARABLE = oneOf([...ORDERED, 'string', 'text', 'uuid', 'boolean'], 'a string, number, date or boolean');
const FOR_SIZED: Suitability = {
  suited: 'a string, a list, bytes or a file; a number has min, max and range',
  suits: ({ kind, type }) => kind.shape === 'many' || kind.name === 'file' || isText(type) || type === 'binary',
};

const flag = (setting: unknown): unknown => (typeof setting === 'boolean' ? setting : MISMATCH);
const count = (setting: unknown): unknown => (Number.isInteger(setting) && Number(setting) >= 0 ? setting : MISMATCH);
const limit = (setting: unknown, { type }: PropertyDraft): unknown =>
  convertValue(type as LogicalType, setting) ?? MISMATCH;

function pair(setting: unknown, resolve: (end: unknown) => unknown, type?: LogicalType): unknown {
  const ends = Array.isArray(setting) ? setting.map(resolve) : [];
  return ends.length === 2 && !ends.includes(MISMATCH) && comparisonFor(type)(ends[0], ends[1]) <= 0 ? ends : MISMATCH;
}

/** One of class-validator's own checks. Each is a small file, where the whole library takes long to load. */
function format(name: string, load: () => (text: string) => boolean): ConstraintDefinition {
  const failure = { code: `${name}.invalid` };

  return {
    ...FOR_TEXT,
    takes: 'true or false',
    resolve: (setting) => flag(setting) || undefined,
    compile() {
      let test: (text: string) => boolean;
      return (value) => ((test ??= load())(value as string) ? undefined : failure);
    },
  };
}

function loadUrlCheck(): (text: string) => boolean {
  const isUrl = require('validator/lib/isURL') as (text: string, options: object) => boolean;
  return (text) => isUrl(text, { require_protocol: true, require_tld: false, allow_underscores: true });
}

function toPattern(setting: unknown): unknown {
  if (types.isRegExp(setting)) return setting;
  try {
    return typeof setting === 'string' ? new RegExp(setting) : MISMATCH;
  } catch {
    return MISMATCH;
  }
}

function matches({ source, flags }: RegExp): Check {
  // With the `m` flag, `^` and `$` would accept one matching line.
  const whole = new RegExp(`(?:${source})(?![\\s\\S])`, `${flags.replace(/[gy]/g, '')}y`);

  return (value) => {
    whole.lastIndex = 0;
    return whole.test(value as string) ? undefined : { code: 'matches.invalid', limits: [source] };
  };
}

function inList(list: readonly unknown[], { type, kind }: PropertyDescription): Check {
  const compare = comparisonFor(type);
  const has = (value: unknown): boolean => list.some((member) => compare(value, member) === 0);
  const accepts = kind.shape === 'many' ? (values: unknown) => Array.from(values as unknown[]).every(has) : has;
  return (value) => (accepts(value) ? undefined : { code: 'not.inList', limits: [list] });
}

/** A check between two inclusive ends. An end that is left out has no code. */
function between(
  [low, high]: readonly [unknown, unknown],
  [tooSmall, tooBig]: readonly [string?, string?],
  property: PropertyDescription,
  bySize: boolean,
): Check {
  const compare = comparisonFor(bySize ? 'int' : property.type);
  const ends = tooSmall && tooBig ? [low, high] : [tooSmall ? low : high];
  const limits = bySize ? [ends[0], ends[1], unitOf(property)] : ends;

  return (value) => {
    const measured = bySize ? sizeOf(value) : value;
    if (tooSmall && compare(measured, low) < 0) return { code: tooSmall, limits };
    return tooBig && compare(measured, high) > 0 ? { code: tooBig, limits } : undefined;
  };
}

function bound(codes: readonly [string?, string?], bySize: boolean): ConstraintDefinition<unknown> {
  return {
    ...(bySize ? FOR_SIZED : FOR_ORDERED),
    takes: bySize ? 'a whole number that is not negative' : "a value of the property's type",
    resolve: bySize ? count : limit,
    compile: (setting, property) => between([setting, setting], codes, property, bySize),
  };
}

function failureOf(result: ValidatorResult): Failure | undefined {
  if (result === true || result === undefined || result === null) return undefined;
  if (typeof result === 'string' && result) return { code: result };
  if (Array.isArray(result) && typeof result[0] === 'string') return { code: result[0], limits: [...result].slice(1) };
  return { code: 'validator.invalid' };
}

/** Applies `next` at once, unless the result is a promise. */
export function whenReady<T, R>(result: T | PromiseLike<T>, next: (value: T) => R): R | Promise<R> {
  const waits = typeof (result as PromiseLike<T> | undefined)?.then === 'function';
  return waits ? Promise.resolve(result).then(next) : next(result as T);
}

/** Every constraint but `nullable`, which is part of a property's type. */
export const CONSTRAINTS: Readonly<Record<string, ConstraintDefinition | undefined>> = {
  blank: { ...FOR_TEXT, takes: 'true or false', resolve: flag },
  email: format('email', () => require('validator/lib/isEmail') as (text: string) => boolean),
  url: format('url', loadUrlCheck),
  creditCard: format('creditCard', () => require('validator/lib/isCreditCard') as (text: string) => boolean),
  matches: { ...FOR_TEXT, takes: 'a regular expression', resolve: toPattern, compile: matches },
  inList: {
    suited: `${FOR_COMPARABLE.suited}, or a list of them`,
    suits: ({ kind, type }) => FOR_COMPARABLE.suits({ kind: { ...kind, shape: 'one' }, type }),
    takes: "a list of values of the property's type",
    resolve(setting, property) {
      const members = Array.isArray(setting) ? setting.filter((member) => member !== null) : [];
      const list = members.map((member) => limit(member, property));
      return list.length === 0 || list.includes(MISMATCH) ? MISMATCH : list;
    },
    compile: inList,
    checksEmpty: true,
  },
  notEqual: {
    ...FOR_COMPARABLE,
    takes: "a value of the property's type",
    resolve: limit,
    compile(other: unknown, { type }) {
      const compare = comparisonFor(type);
      return (value) => (compare(value, other) === 0 ? { code: 'notEqual', limits: [other] } : undefined);
    },
    checksEmpty: true,
  },
  min: bound(['min.notmet'], false),
  max: bound([undefined, 'max.exceeded'], false),
  range: {
    ...FOR_ORDERED,
    takes: "[lowest, highest], of the property's type",
    resolve: (setting, property) => pair(setting, (end) => limit(end, property), property.type),
    compile: (ends: [unknown, unknown], property) => between(ends, ['range.toosmall', 'range.toobig'], property, false),
  },
  minSize: bound(['minSize.notmet'], true),
  maxSize: bound([undefined, 'maxSize.exceeded'], true),
  size: {
    ...FOR_SIZED,
    takes: '[smallest, largest], as whole numbers',
    resolve: (setting) => pair(setting, count),
    compile: (ends: [number, number], property) => between(ends, ['size.toosmall', 'size.toobig'], property, true),
  },
  scale: {
    ...oneOf(['decimal', 'float'], "a Decimal, or a number with type: 'float'"),
    takes: 'a whole number that is not negative',
    resolve: count,
  },
  unique: {
    suited: 'a single value or association',
    suits: ({ kind, type }) => kind.shape === 'one' && type !== 'json' && !['file', 'object'].includes(kind.name),
    takes: 'true, or the names of the properties within which it is unique',
    resolve(setting) {
      if (typeof setting === 'boolean') return setting ? [] : undefined;
      const names = [setting].flat();
      return names.every((name) => typeof name === 'string') ? names : MISMATCH;
    },
    compile(scope: readonly string[], property, owner) {
      const policy = policyOf(owner);
      return (_, object) =>
        whenReady(policy.isUnique?.(object, property, scope), (free) => (free ? undefined : { code: 'unique' }));
    },
    checksEmpty: true,
  },
  validator: {
    suited: 'any property',
    suits: () => true,
    takes: 'a function',
    resolve: (setting) => (typeof setting === 'function' ? setting : MISMATCH),
    compile: (validator: NonNullable<Constraints['validator']>) => (value, object) =>
      whenReady(validator(value as never, object as never), failureOf),
    checksNull: true,
    checksEmpty: true,
  },
};
