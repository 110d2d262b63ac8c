import { currentLocale, currentTimeZone, dateFormat, numberFormat } from '@sangreal/core';
import { convertValue, formatValue, MISMATCH, type Decimal, type LogicalType } from '@sangreal/validation';
import type { Field } from './field';
import type { Wording } from './wording';

type Formatter = (value: never, field: Field, wording: Wording) => string;

// Whole numbers are left as they are, because many are years or codes.
const FORMATTERS: Partial<Record<LogicalType, Formatter>> = {
  boolean: (value: boolean, _, wording) => wording.text(value ? 'yes.label' : 'no.label'),
  float: (value: number, { constraints }) => formatFraction(String(value), constraints.scale),
  decimal: (value: Decimal, { constraints }) => formatFraction(value.toFixed(), constraints.scale),
  date: (value: string) =>
    dateFormat(currentLocale(), { dateStyle: 'medium', timeZone: 'UTC' }).format(new Date(value)),
  datetime: (value: Date) =>
    dateFormat(currentLocale(), { dateStyle: 'medium', timeStyle: 'short', timeZone: currentTimeZone() }).format(value),
  binary: (value: Buffer) => formatSize(value.length),
};

/** A plain value as a person reads it. */
export function valueText(field: Field, given: unknown, wording: Wording): string {
  const { type = 'string', constraints } = field;
  const value = convertValue(type, given);
  if (value === null || value === MISMATCH) return formatValue(type, given);

  const text = FORMATTERS[type]?.(value as never, field, wording) ?? formatValue(type, value);
  return constraints.inList ? wording.choice(field, value, text) : text;
}

const MOST_DIGITS = 20;

// Given as text, a number keeps all of its digits.
function formatFraction(text: string, scale = 0): string {
  const decimals = text.split('.')[1]?.length ?? 0;
  if (text.includes('e') || decimals > MOST_DIGITS) return text;

  const digits = { minimumFractionDigits: Math.min(scale, MOST_DIGITS), maximumFractionDigits: MOST_DIGITS };
  return numberFormat(currentLocale(), digits).format(text as `${number}`);
}

const SIZE_UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte'];

function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), SIZE_UNITS.length - 1);
  const unitDisplay = power === 0 ? 'long' : 'short';
  const options = { style: 'unit', unit: SIZE_UNITS[power], unitDisplay, maximumFractionDigits: 1 } as const;
  return numberFormat(currentLocale(), options).format(bytes / 1000 ** power);
}
