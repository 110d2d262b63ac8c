import type { LogicalType } from '@sangreal/validation';
import type { Arithmetic } from '../../query/tree/query-node';
import type { ColumnSize } from '../dialects/dialect';

/** The decimal places of a decimal's average or quotient, which each database would choose differently. */
export const QUOTIENT_SCALE = 12;

/** The most characters or bytes in an item of a list that is not wide. */
export const NARROW_ITEM = 255;

export type DatePart = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

/** An operator that takes a pattern, and how to spell a pattern for it. */
export interface PatternOperator {
  sql(text: string, pattern: string): string;
  encode(pattern: string): string;
}

/** How one database says what queries need, so that all give the same answer. Each function takes and gives SQL. */
export interface Vendor {
  /** A bound value that is compared with a column. */
  operand(parameter: string, type: LogicalType): string;
  /** A bound value with no column to take its type from. */
  typed(parameter: string, type: LogicalType): string;
  /** A number, widened so that arithmetic on it neither overflows nor truncates. */
  widen(number: string, type: 'bigint' | 'float'): string;
  /** Equality, where two nulls are equal too. */
  same(left: string, right: string): string;

  lower(text: string): string;
  upper(text: string): string;
  fold(text: string): string;
  length(text: string): string;
  /** In UTC. */
  datePart(part: DatePart, date: string): string;
  readonly like: PatternOperator;
  readonly rlike: PatternOperator;

  /** A list of any length as one value. */
  readonly list: {
    /** With false, a short list gets a placeholder for each value, which lets the planner see them. */
    readonly always: boolean;
    sql(left: string, parameter: string, type: LogicalType, wide: boolean): string;
    encode(values: unknown[], type: LogicalType): unknown;
  };

  readonly decimal: {
    /** What to compare in place of a decimal. Missing where the database compares them itself. */
    key?(decimal: string): string;
    arithmetic(left: string, operator: Arithmetic, right: string): string;
    aggregate(name: 'sum' | 'avg' | 'min' | 'max', decimal: string): string;
  };

  /** A computed value, rounded to its column or refused. Missing where the database does that itself. */
  fit?(value: string, column: ColumnSize): string;

  /** Null sorts before every value. */
  direction(descending: boolean, nullable: boolean): string;
  limit(parameter: string): string;
  /** The clause that locks the rows of these tables. */
  lock(aliases: readonly string[]): string;
}

/** A list as JSON, in which bytes are hexadecimal and long integers are text. */
export function jsonList(values: unknown[], type: LogicalType): string {
  if (type === 'binary') return JSON.stringify(values.map((bytes) => (bytes as Buffer).toString('hex')));
  return JSON.stringify(type === 'bigint' ? values.map(String) : values);
}

export function plainDirection(descending: boolean): string {
  return descending ? ' DESC' : '';
}
