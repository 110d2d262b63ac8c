import type { LogicalType } from '@sangreal/validation';
import { COMMON_CODECS } from './codecs';
import type { Dialect, NativeType } from './dialect';

// The default collation would find 'Bob', 'bob ' and 'Böb' equal.
const EXACT = { charset: 'utf8mb4', collation: 'utf8mb4_nopad_bin' };

// All the varchars of a row share 65,535 bytes, at four a character.
const LONGEST_VARCHAR = 2000;

const TYPES: Record<LogicalType, NativeType> = {
  string: { type: 'varchar', ...EXACT },
  text: { type: 'longtext', ...EXACT },
  uuid: { type: 'varchar', length: '36', ...EXACT },
  int: { type: 'int' },
  bigint: { type: 'bigint' },
  float: { type: 'double' },
  decimal: { type: 'decimal' },
  boolean: { type: 'tinyint' },
  datetime: { type: 'datetime', precision: 3 },
  date: { type: 'date' },
  binary: { type: 'longblob' },
  json: { type: 'longtext', ...EXACT },
};

export const mariadb: Dialect = {
  name: 'mariadb',
  maxParameters: 65_535,
  codecs: COMMON_CODECS,
  quote: (identifier) => `\`${identifier.replaceAll('`', '``')}\``,
  placeholder: () => '?',

  columnType({ type, length = 0, precision, scale }) {
    if (type === 'string') return length > LONGEST_VARCHAR ? TYPES.text : { ...TYPES.string, length: String(length) };
    return type === 'decimal' ? { ...TYPES.decimal, precision, scale } : TYPES[type];
  },
};
