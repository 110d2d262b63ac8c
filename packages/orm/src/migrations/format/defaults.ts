import { SangrealError } from '@sangreal/core';
import { convertValue, MISMATCH, parseValue, type Decimal } from '@sangreal/validation';
import { fitsColumn } from '../../model/column-limits';
import type { ColumnDefinition } from '../../schema/table-definition';
import { invalidMigration } from '../errors';
import { describeType } from './operation';

/** The value of a column's type that a step's `default` stands for, or nothing. */
export function toFill(table: string, column: ColumnDefinition, given: unknown): unknown {
  if (given === undefined || given === null) return undefined;

  const value = convertValue(column.type, given, { timeZone: 'UTC' });
  if (value !== MISMATCH && fitsColumn(column, value)) {
    if (column.type !== 'decimal' || (value as Decimal).decimalPlaces() <= (column.scale ?? 0)) return value;
  }
  throw invalidMigration(`The default of ${table}.${column.name} does not fit ${describeType(column)}.`);
}

/** Reads a default from the command line, in the same way on every machine. */
export function parseDefault(subject: string, { type }: ColumnDefinition, text: string): unknown {
  // With no locale, JSON's text would be taken for a string.
  const value = parseValue(type, text, { locale: type === 'json' ? 'en' : null, timeZone: 'UTC', trim: false });
  if (value !== MISMATCH && value !== null) return value;

  throw new SangrealError('E_USAGE', `"${text}" is no default for ${subject}, whose type is ${type}.`);
}
