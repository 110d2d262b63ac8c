import type { LogicalType } from '@sangreal/validation';
import { toGlobPattern } from './like-pattern';
import { jsonList, plainDirection, type Vendor } from './vendor';

const FORMATS = { year: '%Y', month: '%m', day: '%d', hour: '%H', minute: '%M', second: '%S' };
// Only a column can be written several times: anything else may have a parameter in it.
const COLUMN = /^[\w".]+$/;
const LIST_VALUES: Partial<Record<LogicalType, string>> = { binary: 'unhex(value)', bigint: 'CAST(value AS INTEGER)' };

export const sqliteVendor: Vendor = {
  operand: (parameter) => parameter,
  // The driver binds every number as a float.
  typed: (parameter, type) => (type === 'int' ? `CAST(${parameter} AS INTEGER)` : parameter),
  widen: (number, type) => (type === 'float' ? `CAST(${number} AS REAL)` : number),
  same: (left, right) => `${left} IS ${right}`,

  lower: (text) => `sangreal_lower(${text})`,
  upper: (text) => `sangreal_upper(${text})`,
  // A call to JavaScript costs three times as much as SQLite's own function, which is right for ASCII.
  fold: (text) =>
    COLUMN.test(text)
      ? `CASE WHEN length(${text}) < octet_length(${text}) THEN sangreal_fold(${text}) ELSE lower(${text}) END`
      : `sangreal_fold(${text})`,
  length: (text) => `length(${text})`,
  datePart: (part, date) => `CAST(strftime('${FORMATS[part]}', ${date}) AS INTEGER)`,
  like: { sql: (text, pattern) => `${text} GLOB ${pattern}`, encode: toGlobPattern },
  rlike: { sql: (text, pattern) => `sangreal_regexp(${text}, ${pattern})`, encode: (pattern) => pattern },

  list: {
    always: false,
    sql: (left, parameter, type) => `${left} IN (SELECT ${LIST_VALUES[type] ?? 'value'} FROM json_each(${parameter}))`,
    encode: jsonList,
  },

  decimal: {
    key: (decimal) => `sangreal_decimal_key(${decimal})`,
    arithmetic: (left, operator, right) => `sangreal_decimal(${left}, '${operator}', ${right})`,
    aggregate: (name, decimal) => `sangreal_decimal_${name}(${decimal})`,
  },

  fit(value, { type, length = 0, precision = 0, scale = 0 }) {
    if (!['string', 'int', 'bigint', 'decimal'].includes(type)) return value;
    return `sangreal_fit(${value}, '${type}', ${length}, ${precision}, ${scale})`;
  },

  direction: plainDirection,
  // With a bare parameter here, SQLite plans the statement again each time that it runs.
  limit: (parameter) => `CAST(${parameter} AS INTEGER)`,
  // A transaction already has the whole database to itself.
  lock: () => '',
};
