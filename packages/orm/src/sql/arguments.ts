import { isPlainObject, SangrealError } from '@sangreal/core';
import { convertValue, Decimal, MISMATCH, type LogicalType } from '@sangreal/validation';
import { types } from 'node:util';
import type { EntityModel } from '../model/entity-model';
import { modelOf } from '../persistence/entity-state';
import { idValues, toId } from '../persistence/ids';
import type { Dialect } from './dialects/dialect';

const NEEDS: Record<LogicalType, string> = {
  string: 'text',
  text: 'text',
  uuid: 'a UUID',
  int: 'a whole number',
  bigint: 'a whole number',
  float: 'a number',
  decimal: 'a number',
  boolean: 'true or false',
  datetime: 'a date and time',
  date: 'a day, as YYYY-MM-DD',
  binary: 'a Buffer',
  json: 'JSON',
};

// SQLite refuses a pattern of more than 50,000 bytes.
const LONGEST_PATTERN = 10_000;

/** The type that a value has when no property gives it one. */
export function naturalType(value: unknown): LogicalType {
  switch (typeof value) {
    case 'number':
      return Number.isSafeInteger(value) ? 'int' : 'float';
    case 'bigint':
      return 'bigint';
    case 'boolean':
      return 'boolean';
    case 'object':
      if (types.isDate(value)) return 'datetime';
      if (ArrayBuffer.isView(value)) return 'binary';
      return Decimal.isDecimal(value) ? 'decimal' : 'string';
    default:
      return 'string';
  }
}

/** A query's value as the property's type. Text, as from a URL, is read; nothing is guessed. */
export function toArgument(type: LogicalType, value: unknown, label: string): unknown {
  const converted = convertValue(type, value);
  if (converted === MISMATCH || converted === null) throw wrongValue(label, NEEDS[type], value);
  return converted;
}

/** A value for SQL that the programmer wrote, where no property gives it a type. */
export function encodeRaw(dialect: Dialect, value: unknown): unknown {
  if (value === null) return null;
  if (typeof value === 'object' && modelOf(value)?.id.parts.length === 1)
    return toKey(modelOf(value)!, value, 'SQL')[0];

  const type = naturalType(value);
  return dialect.codecs[type].encode(toArgument(type, value, 'a value in SQL'));
}

/** The encoded primary key of an object, of a to-one's handle, or of an id. */
export function toKey(model: EntityModel, value: unknown, label: string): unknown[] {
  const id = value == null ? undefined : toId(model, value);
  if (id !== undefined) return idValues(model, id);

  if (typeof value === 'object' && value !== null && modelOf(value)?.root === model.root) {
    throw new SangrealError('E_INVALID_VALUE', `A query on ${label} was given a ${model.name} that has no id.`, {
      hint: 'Save it first.',
    });
  }
  throw wrongValue(label, `a saved ${model.name} or its id`, value);
}

export function toPattern(value: unknown, label: string): string {
  if (typeof value !== 'string' || value.includes('\0')) throw wrongValue(label, 'a pattern, as text', value);
  if (value.length > LONGEST_PATTERN) throw wrongValue(label, `at most ${LONGEST_PATTERN} characters`, value);
  return value;
}

export function toRegularExpression(value: unknown, label: string): string {
  const pattern = toPattern(value, label);
  try {
    new RegExp(pattern, 'su');
    return pattern;
  } catch {
    throw wrongValue(label, 'a valid regular expression', value);
  }
}

/** It names the kind of value and never the value, which may be a secret. */
export function wrongValue(label: string, needs: string, value: unknown): SangrealError {
  if (value === undefined) {
    return new SangrealError('E_UNDEFINED_VALUE', `A query was given undefined for ${label}.`, {
      hint: 'Pass null to look for a missing value, or leave the condition out.',
      fault: 'input',
    });
  }
  return new SangrealError('E_INVALID_VALUE', `A query needs ${needs} for ${label}, but got ${kindOf(value)}.`, {
    fault: 'input',
  });
}

function kindOf(value: unknown): string {
  if (value === null || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  if (typeof value === 'string') return value.includes('\0') ? 'text with a NUL character' : 'other text';
  if (typeof value === 'number') return Number.isInteger(value) ? 'a number' : 'a fraction';
  if (Array.isArray(value)) return 'a list';
  if (isPlainObject(value)) return 'an object';
  return typeof value === 'object' ? `an instance of ${value.constructor?.name}` : `a ${typeof value}`;
}
