import { Decimal, type LogicalType } from '@sangreal/validation';
import type { Database } from 'better-sqlite3';
import { fitsColumn, roundedFor } from '../model/column-limits';
import { foldCase, lowerCase } from './vendors/letter-case';
import { QUOTIENT_SCALE } from './vendors/vendor';

// SQLite has no regular expressions, knows the case of ASCII letters only, and keeps our decimals as text.

// The default precision would round a long sum.
const Exact = Decimal.clone({ precision: 200, rounding: Decimal.ROUND_HALF_UP });
const exact = (stored: unknown): Decimal => new Exact(String(stored));
const quotient = (a: Decimal, b: Decimal | number): Decimal => a.dividedBy(b).toDecimalPlaces(QUOTIENT_SCALE);

const PLAIN = /^(-?)0*(\d*)(?:\.(\d*?)0*)?$/;

/** Text that sorts as the number does: the sign, the count of whole digits, then the digits, inverted if negative. */
function decimalKey(stored: unknown): string {
  const [, sign, whole = '', fraction = ''] = PLAIN.exec(String(stored)) ?? PLAIN.exec(exact(stored).toFixed())!;
  const digits = whole + fraction;

  if (sign === '' || digits === '') return `1${50_000 + whole.length}${digits}`;
  return `0${50_000 - whole.length}${digits.replace(/\d/g, (digit) => String(9 - Number(digit)))}~`;
}

const OPERATORS: Record<string, (a: Decimal, b: Decimal) => Decimal | undefined> = {
  '+': (a, b) => a.plus(b),
  '-': (a, b) => a.minus(b),
  '*': (a, b) => a.times(b),
  '/': (a, b) => (b.isZero() ? undefined : quotient(a, b)),
};

// One statement tests every row against the same pattern.
let lastPattern = { source: '', expression: /(?:)/ };

function matches(text: unknown, source: unknown): bigint {
  if (source !== lastPattern.source) {
    lastPattern = { source: String(source), expression: new RegExp(String(source), 'su') };
  }
  return lastPattern.expression.test(String(text)) ? 1n : 0n;
}

function fit(stored: unknown, type: unknown, ...sizes: unknown[]): unknown {
  const [length, precision, scale] = sizes.map(Number);
  const size = { type: type as LogicalType, length, precision, scale };
  const value = type === 'decimal' ? roundedFor(size, exact(stored)) : stored;

  // Arithmetic that overflows 64 bits goes on as a float.
  const fits = type === 'bigint' ? typeof value === 'bigint' : fitsColumn(size, value);
  if (fits) return type === 'decimal' ? (value as Decimal).toFixed() : value;

  throw Object.assign(new Error(`a computed ${size.type} is too large`), { code: 'SQLITE_TOOBIG' });
}

const FUNCTIONS: Record<string, (...values: unknown[]) => unknown> = {
  sangreal_lower: (text) => lowerCase(String(text)),
  sangreal_upper: (text) => String(text).toUpperCase(),
  sangreal_fold: (text) => foldCase(String(text)),
  sangreal_regexp: matches,
  sangreal_decimal_key: decimalKey,
  sangreal_decimal: (a, operator, b) => OPERATORS[String(operator)]?.(exact(a), exact(b))?.toFixed() ?? null,
  sangreal_decimal_round: (a, scale) => exact(a).toDecimalPlaces(Number(scale)).toFixed(),
  sangreal_fit: fit,
};

interface Running {
  readonly value: Decimal;
  readonly count: number;
}

const AGGREGATES: Record<string, (a: Decimal, b: Decimal) => Decimal> = {
  sum: (a, b) => a.plus(b),
  avg: (a, b) => a.plus(b),
  min: (a, b) => (b.lessThan(a) ? b : a),
  max: (a, b) => (b.greaterThan(a) ? b : a),
};

export function registerSqliteFunctions(database: Database): void {
  const options = { deterministic: true, safeIntegers: true };

  for (const [name, run] of Object.entries(FUNCTIONS)) {
    database.function(name, { ...options, varargs: true }, (...values) =>
      values.includes(null) ? null : run(...values),
    );
  }

  for (const [name, combine] of Object.entries(AGGREGATES)) {
    database.aggregate<Running | null>(`sangreal_decimal_${name}`, {
      ...options,
      start: null,
      step(running, stored: unknown) {
        if (stored === null) return running;
        const value = running ? combine(running.value, exact(stored)) : exact(stored);
        return { value, count: (running?.count ?? 0) + 1 };
      },
      result: (running) =>
        running && (name === 'avg' ? quotient(running.value, running.count) : running.value).toFixed(),
    });
  }
}
