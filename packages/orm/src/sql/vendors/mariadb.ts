import type { LogicalType } from '@sangreal/validation';
import { toLikePattern } from './like-pattern';
import { jsonList, NARROW_ITEM, plainDirection, QUOTIENT_SCALE, type Vendor } from './vendor';

const EXACT = 'COLLATE utf8mb4_nopad_bin';
const DECIMAL = 'DECIMAL(65, 30)';

// A number that arrives as text would be compared as a float, and lose digits.
const CASTS: Partial<Record<LogicalType, string>> = { bigint: 'SIGNED', decimal: DECIMAL };
const MORE_CASTS: Partial<Record<LogicalType, string>> = { int: 'SIGNED', datetime: 'DATETIME(3)', date: 'DATE' };

const LIST_TYPES: Partial<Record<LogicalType, string>> = {
  int: 'BIGINT',
  bigint: 'BIGINT',
  boolean: 'BIGINT',
  float: 'DOUBLE',
  decimal: DECIMAL,
  datetime: 'DATETIME(3)',
  date: 'DATE',
};

/** Naming the collation keeps equality exact on a column that Sangreal did not create. */
function operand(parameter: string, type: LogicalType): string {
  if (type === 'string' || type === 'text') return `CONVERT(${parameter} USING utf8mb4) ${EXACT}`;
  return CASTS[type] ? `CAST(${parameter} AS ${CASTS[type]})` : parameter;
}

// The binary collation's own table of cases is years older.
const changeCase = (name: string, text: string): string =>
  `(${name}(CONVERT(${text} USING utf8mb4) COLLATE utf8mb4_unicode_520_ci) ${EXACT})`;

const quotient = (left: string, right: string): string =>
  `ROUND(CAST(${left} AS ${DECIMAL}) / NULLIF(${right}, 0), ${QUOTIENT_SCALE})`;

export const mariadbVendor: Vendor = {
  operand,
  typed: (parameter, type) =>
    MORE_CASTS[type] ? `CAST(${parameter} AS ${MORE_CASTS[type]})` : operand(parameter, type),
  widen: (number, type) => (type === 'float' ? `CAST(${number} AS DOUBLE)` : number),
  same: (left, right) => `${left} <=> ${right}`,

  lower: (text) => changeCase('LOWER', text),
  upper: (text) => `REPLACE(${changeCase('UPPER', text)}, 'ß', 'SS')`,
  fold: (text) => `REPLACE(${changeCase('LOWER', text)}, 'ς', 'σ')`,
  length: (text) => `CHAR_LENGTH(${text})`,
  datePart: (part, date) => `${part.toUpperCase()}(${date})`,
  like: { sql: (text, pattern) => `${text} LIKE ${pattern} ESCAPE '!'`, encode: toLikePattern },
  rlike: { sql: (text, pattern) => `${text} REGEXP ${pattern}`, encode: (pattern) => `(?s)${pattern}` },

  list: {
    always: false,
    sql(left, parameter, type, wide) {
      // MariaDB cannot index long text, and would compare each row with each item.
      const text = wide ? 'LONGTEXT' : `VARCHAR(${NARROW_ITEM * (type === 'binary' ? 2 : 1)})`;
      const column = `item ${LIST_TYPES[type] ?? `${text} CHARACTER SET utf8mb4 ${EXACT}`} PATH '$'`;
      const items = `JSON_TABLE(${parameter}, '$[*]' COLUMNS (${column})) AS items`;
      return `${left} IN (SELECT ${type === 'binary' ? 'UNHEX(item)' : 'item'} FROM ${items})`;
    },
    encode: jsonList,
  },

  decimal: {
    arithmetic: (left, operator, right) =>
      operator === '/' ? quotient(left, right) : `(${left} ${operator} ${right})`,
    aggregate: (name, decimal) =>
      name === 'avg' ? quotient(`SUM(${decimal})`, `COUNT(${decimal})`) : `${name.toUpperCase()}(${decimal})`,
  },

  direction: plainDirection,
  limit: (parameter) => parameter,
  lock: () => ' FOR UPDATE',
};
