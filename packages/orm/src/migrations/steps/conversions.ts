import { convertValue, Decimal, MISMATCH, type LogicalType } from '@sangreal/validation';
import { fitsColumn } from '../../model/column-limits';
import type { ColumnDefinition } from '../../schema/table-definition';

/** A column can change between two types of one group: all three databases then give the same values. */
const GROUPS: readonly (readonly LogicalType[])[] = [
  ['int', 'bigint', 'decimal', 'float'],
  ['boolean', 'int', 'bigint'],
  ['date', 'datetime'],
  ...(['int', 'bigint', 'decimal', 'date', 'uuid', 'json'] as const).map((type) => ['string', 'text', type] as const),
];

const WHOLE_DIGITS: Partial<Record<LogicalType, number>> = { boolean: 1, int: 10, bigint: 19 };
const CHARACTERS: Partial<Record<LogicalType, number>> = { int: 11, bigint: 20, date: 10, uuid: 36 };

export function isConvertible(from: LogicalType, to: LogicalType): boolean {
  return from === to || GROUPS.some((group) => group.includes(from) && group.includes(to));
}

/** Whether every value of one column fits the other. */
export function alwaysFits(from: ColumnDefinition, to: ColumnDefinition): boolean {
  if (!isConvertible(from.type, to.type)) return false;

  const { precision = 0, scale = 0 } = from;
  switch (to.type) {
    case 'text':
      return true;
    case 'string': {
      // A decimal may have a sign, a point, and a zero before that.
      const longest = from.type === 'decimal' ? precision + 3 : (from.length ?? CHARACTERS[from.type] ?? Infinity);
      return longest <= (to.length ?? 0);
    }
    case 'decimal': {
      const digits = from.type === 'decimal' ? precision - scale : (WHOLE_DIGITS[from.type] ?? Infinity);
      return scale <= (to.scale ?? 0) && digits <= (to.precision ?? 0) - (to.scale ?? 0);
    }
    default:
      return (
        from.type === to.type ||
        /^(?:boolean (?:big)?int|int (?:bigint|float)|date datetime)$/.test(`${from.type} ${to.type}`)
      );
  }
}

/**
 * Whether a value survives the change: written out, it must read the same before and after.
 * So `007` is no int, 1.55 has no scale of 1, and noon is no date. JSON is given as its text.
 */
export function survives(from: ColumnDefinition, to: ColumnDefinition, value: unknown): boolean {
  if (!isConvertible(from.type, to.type)) return false;

  const text = textOf(from.type, value);
  if (to.type === 'json') return isJson(text);
  if (to.type === 'boolean') return text === '0' || text === '1';
  if (to.type === 'float') return textOf('float', Number(text)) === text;

  // Past this size the databases disagree on a float's last digits.
  if (from.type === 'float' && Math.abs(value as number) > Number.MAX_SAFE_INTEGER) return false;

  const converted = convertValue(to.type, text, { timeZone: 'UTC' });
  if (converted === MISMATCH || textOf(to.type, converted) !== text || !fitsColumn(to, converted)) return false;
  return to.type !== 'decimal' || (converted as Decimal).decimalPlaces() <= (to.scale ?? 0);
}

function textOf(type: LogicalType, value: unknown): string {
  if (type === 'float' || type === 'decimal') return new Decimal(value as number).toFixed();
  if (type === 'datetime') return (value as Date).toISOString().replace('T00:00:00.000Z', '');
  return String(type === 'boolean' ? Number(value) : value);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
