import type { LogicalType } from '@sangreal/validation';
import { toLikePattern } from './like-pattern';
import { plainDirection, QUOTIENT_SCALE, type Vendor } from './vendor';

// Without a cast, a number too large for the column would be an error, where it should match nothing.
const NUMBERS: Partial<Record<LogicalType, string>> = {
  int: '::bigint',
  bigint: '::bigint',
  float: '::float8',
  decimal: '::numeric',
};

const CASTS: Partial<Record<LogicalType, string>> = {
  ...NUMBERS,
  boolean: '::boolean',
  datetime: '::timestamptz',
  date: '::date',
  binary: '::bytea',
  uuid: '::uuid',
};

// Our columns are in the "C" collation, which knows the case of ASCII letters only.
const lower = (text: string): string => `(lower(translate(${text}, 'İΣ', 'iσ') COLLATE "und-x-icu") COLLATE "C")`;

// The padding asks for more digits than the rounding keeps.
const quotient = (left: string, right: string): string =>
  `round(${left} * 1.${'0'.repeat(30)} / NULLIF(${right}, 0), ${QUOTIENT_SCALE})`;

export const postgresVendor: Vendor = {
  operand: (parameter, type) => parameter + (NUMBERS[type] ?? ''),
  typed: (parameter, type) => parameter + (CASTS[type] ?? '::text'),
  widen: (number, type) => `CAST(${number} AS ${type === 'float' ? 'float8' : 'bigint'})`,
  same: (left, right) => `${left} IS NOT DISTINCT FROM ${right}`,

  lower,
  upper: (text) => `(upper(${text} COLLATE "und-x-icu") COLLATE "C")`,
  fold: (text) => `replace(${lower(text)}, 'ς', 'σ')`,
  length: (text) => `char_length(${text})`,
  datePart: (part, date) => `CAST(floor(EXTRACT(${part} FROM ${date})) AS integer)`,
  like: { sql: (text, pattern) => `${text} LIKE ${pattern} ESCAPE '!'`, encode: toLikePattern },
  rlike: {
    sql: (text, pattern) => `${text} ~ ${pattern}`,
    // PostgreSQL spells a word boundary \y.
    encode: (pattern) => pattern.replace(/\\[^]/g, (escape) => ({ '\\b': '\\y', '\\B': '\\Y' })[escape] ?? escape),
  },

  list: {
    always: true,
    sql: (left, parameter, type) => `${left} = ANY(${parameter}${NUMBERS[type] ? `${NUMBERS[type]}[]` : ''})`,
    encode: (values) => values,
  },

  decimal: {
    arithmetic: (left, operator, right) =>
      operator === '/' ? quotient(left, right) : `(${left} ${operator} ${right})`,
    aggregate: (name, decimal) =>
      name === 'avg' ? quotient(`sum(${decimal})`, `count(${decimal})`) : `${name}(${decimal})`,
  },

  // A column that is never null gets no clause, so that a plain index gives its order.
  direction: (descending, nullable) =>
    plainDirection(descending) + (nullable ? ` NULLS ${descending ? 'LAST' : 'FIRST'}` : ''),
  limit: (parameter) => parameter,
  lock: (aliases) => ` FOR UPDATE OF ${aliases.join(', ')}`,
};
