import type { LogicalType } from '@sangreal/validation';
import { codec, COMMON_CODECS } from './codecs';
import type { Dialect } from './dialect';

const TYPES: Record<LogicalType, string> = {
  string: 'varchar',
  text: 'text',
  uuid: 'varchar',
  int: 'integer',
  bigint: 'bigint',
  float: 'double',
  // A numeric column would turn the digits into a float.
  decimal: 'text',
  boolean: 'boolean',
  datetime: 'datetime',
  date: 'date',
  binary: 'blob',
  json: 'text',
};

export const sqlite: Dialect = {
  name: 'sqlite',
  maxParameters: 32_766,
  codecs: {
    ...COMMON_CODECS,
    bigint: codec<bigint>(BigInt, COMMON_CODECS.bigint.decode as (stored: unknown) => bigint),
  },
  quote: (identifier) => `"${identifier.replaceAll('"', '""')}"`,
  placeholder: () => '?',

  columnType({ type, length }) {
    if (type === 'string' || type === 'uuid') return { type: TYPES[type], length: String(length ?? 36) };
    return { type: TYPES[type] };
  },
};
