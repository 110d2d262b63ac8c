import { Decimal, type ClassPolicy, type Constraints, type LogicalType } from '@sangreal/validation';
import type { PropertyDescription, PropertyDraft, ValidatorResult } from '@sangreal/validation';
import type { ColumnSize } from '../sql/dialects/dialect';
import type { Column } from './columns';

export const DEFAULT_LENGTH = 255;
const DEFAULT_SCALE = 2;
const WHOLE_DIGITS = 17;
const INT_RANGE = { min: -(2 ** 31), max: 2 ** 31 - 1 };

// MariaDB's limits, which are the lowest. PostgreSQL's varchar ends at about ten million characters.
export const MOST_DIGITS = 65;
export const LARGEST_SCALE = 38;
const LONGEST_STRING = 10_000_000;

export const COLUMN_OPTIONS = ['column', 'index', 'formula', 'precision'];

/** The size of the column for a type. Constraints widen or narrow it. */
export function columnSize(type: LogicalType, constraints: Constraints = {}, precision?: unknown): ColumnSize {
  if (type === 'string') {
    const choices = (constraints.inList ?? []).map((choice) => String(choice).length);
    const length = constraints.maxSize ?? constraints.size?.[1] ?? Math.max(DEFAULT_LENGTH, ...choices);
    return length > LONGEST_STRING ? { type: 'text' } : { type, length: Math.max(length, 1) };
  }
  if (type !== 'decimal') return { type };

  const { scale = DEFAULT_SCALE, min, max, range = [] } = constraints;
  const ends = [min, max, ...range].flatMap((end) => (end ? (end as Decimal).abs().toFixed(0).length : []));
  const digits = Math.min(Math.max(WHOLE_DIGITS, ...ends) + scale, MOST_DIGITS);
  return { type, scale, precision: typeof precision === 'number' ? precision : digits };
}

function limitsOf({ type, length, precision = 0, scale = 0 }: ColumnSize): Constraints | undefined {
  if (type === 'string') return { maxSize: length };
  if (type === 'int') return INT_RANGE;
  if (type !== 'decimal') return undefined;

  const max = new Decimal(10).pow(precision - scale).minus(new Decimal(10).pow(-scale));
  return { min: max.negated(), max };
}

/** A decimal as its column stores it. Any other value is left as it is. */
export function roundedFor({ type, scale = 0 }: ColumnSize, value: unknown): unknown {
  return type === 'decimal' ? (value as Decimal).toDecimalPlaces(scale, Decimal.ROUND_HALF_UP) : value;
}

/** Takes a value of the column's type. */
export function fitsColumn(
  { type, length = 0, precision = 0, scale = 0, wide }: ColumnSize & Pick<Column, 'wide'>,
  value: unknown,
): boolean {
  if (type === 'string') return (value as string).length <= length || [...(value as string)].length <= length;
  if (type === 'int') return wide || ((value as number) >= INT_RANGE.min && (value as number) <= INT_RANGE.max);
  return type !== 'decimal' || (value as Decimal).isZero() || (value as Decimal).e < precision - scale;
}

/** SQLite would store what the servers refuse, so validation enforces each column's limits on all three. */
export function columnLimits({ kind, type, constraints, options }: PropertyDescription): Constraints | undefined {
  if (!type) return undefined;
  if (kind.name === 'value') return limitsOf(columnSize(type, constraints, options.precision));

  const limits = kind.name === 'hasMany' ? limitsOf(columnSize(type)) : undefined;
  return limits && { validator: (values: unknown[]) => values.map((value) => overLimit(value, limits)).find(Boolean) };
}

function overLimit(value: unknown, { maxSize, min, max }: Constraints): ValidatorResult {
  if (maxSize)
    return [...(value as string)].length > maxSize ? ['maxSize.exceeded', maxSize, maxSize, 'characters'] : null;

  const number = new Decimal(value as number);
  return number.lt(min as number) ? ['min.notmet', min] : number.gt(max as number) ? ['max.exceeded', max] : null;
}

/** Without a scale, MariaDB would round a decimal to a whole number. */
export function columnDefaults({ kind, type, options }: PropertyDraft): Record<string, unknown> {
  return {
    ...(type === 'decimal' && kind.name === 'value' && { scale: DEFAULT_SCALE }),
    ...(options.formula !== undefined && { generated: true }),
  };
}

export const EMBEDDED_POLICY: ClassPolicy = {
  options: COLUMN_OPTIONS,
  reserved: [],
  defaults: columnDefaults,
  limits: columnLimits,
};
