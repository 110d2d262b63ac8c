import { numberFormat } from '@sangreal/core';
import { Decimal } from './decimal';
import { MISMATCH, type Mismatch } from './logical-type';

// What programs and number inputs write. The bounds keep a few bytes of input from becoming a huge number.
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i;
const LONGEST = 1000;
const SHORT_WHOLE = /^-?\d{1,15}$/;

// In threes, or as in India; `_` stands for the locale's separator.
const LOCAL = /^[+-]?(\d*|[1-9]\d{0,2}(_\d{3})+|[1-9]\d?(_\d\d)+_\d{3})(\.\d+)?$/;

const isPlain = (value: unknown): value is string =>
  typeof value === 'string' && value.length <= LONGEST && PLAIN.test(value);

export function toDecimal(value: unknown): Decimal | Mismatch {
  if (Decimal.isDecimal(value) && typeof value.isFinite === 'function') {
    if (!value.isFinite() || Math.abs(value.e) > 2 * LONGEST) return MISMATCH;
    return value.constructor === Decimal ? value : new Decimal(value.toFixed());
  }
  return isPlain(value) || typeof value === 'bigint' || Number.isFinite(value) ? new Decimal(String(value)) : MISMATCH;
}

export function toInt(value: unknown): number | Mismatch {
  // Adding zero turns -0 into 0.
  if (typeof value === 'number') return Number.isSafeInteger(value) ? value + 0 : MISMATCH;
  if (typeof value === 'string' && SHORT_WHOLE.test(value)) return Number(value) + 0;

  const whole = toWhole(value);
  return whole === MISMATCH ? whole : toInt(Number(whole));
}

/** A 64-bit integer. A number past 2^53 is refused, because it has already lost digits. */
export function toBigint(value: unknown): bigint | Mismatch {
  const whole = typeof value === 'number' && !Number.isSafeInteger(value) ? MISMATCH : toWhole(value);
  return whole !== MISMATCH && BigInt.asIntN(64, whole) === whole ? whole : MISMATCH;
}

export function toFloat(value: unknown): number | Mismatch {
  const number = typeof value === 'number' ? value : Number(isPlain(value) ? value : toDecimalText(value));
  return Number.isFinite(number) ? number : MISMATCH;
}

function toDecimalText(value: unknown): string | undefined {
  const decimal = toDecimal(value);
  return decimal === MISMATCH ? undefined : decimal.toString();
}

function toWhole(value: unknown): bigint | Mismatch {
  if (typeof value === 'bigint') return value;

  const decimal = toDecimal(value);
  return decimal !== MISMATCH && decimal.isInteger() ? BigInt(decimal.toFixed()) : MISMATCH;
}

/**
 * Rewrites a number that a person or a browser wrote as a program would write it.
 * In German `1.234` could be either, so only a `whole` number, which has no fraction, may be written so.
 */
export function delocaliseNumber(text: string, locale: () => string, whole: boolean): string | Mismatch {
  if (SHORT_WHOLE.test(text)) return text;
  if (text.length > LONGEST) return MISMATCH;

  const local = readLocalNumber(text, locale());
  if (!PLAIN.test(text)) return local ?? MISMATCH;
  if (local === undefined || local === text) return text;
  return whole ? local : MISMATCH;
}

function readLocalNumber(text: string, locale: string): string | undefined {
  if (text.includes('_')) return undefined;

  const symbols = symbolsOf(locale);
  const marked = [...text].map((character) => symbols.get(character) ?? (character === '.' ? '?' : character)).join('');
  return LOCAL.test(marked) && /\d/.test(marked) ? marked.replaceAll('_', '') : undefined;
}

// Keyboards have none of the narrow spaces and curly apostrophes that locales prescribe.
const LOOKALIKES = [
  [' ', '\u00A0', '\u202F'],
  ["'", '’'],
];
const symbolTables = new WeakMap<Intl.NumberFormat, Map<string, string>>();

function symbolsOf(locale: string): Map<string, string> {
  const format = numberFormat(locale);
  let symbols = symbolTables.get(format);
  if (symbols) return symbols;

  const parts = format.formatToParts(1234567.5);
  const symbol = (type: string): string => parts.find((part) => part.type === type)?.value ?? '';
  const groups = LOOKALIKES.find((list) => list.includes(symbol('group'))) ?? [symbol('group')];

  symbols = new Map([
    ...Array.from({ length: 10 }, (_, digit) => [format.format(digit), String(digit)] as const),
    ...groups.map((group) => [group, '_'] as const),
    ...['\u200E', '\u200F', '\u061C'].map((directionMark) => [directionMark, ''] as const),
    [symbol('decimal'), '.'],
    ['−', '-'],
  ]);
  symbolTables.set(format, symbols);
  return symbols;
}
