import type { LogicalType } from '@sangreal/validation';
import { codec, COMMON_CODECS, readInstant } from './codecs';
import type { Dialect, NativeType } from './dialect';

// "C" orders text by code point, as the other databases do, whatever the server's locale.
const TYPES: Record<LogicalType, NativeType> = {
  string: { type: 'character varying', collation: 'C' },
  text: { type: 'text', collation: 'C' },
  uuid: { type: 'uuid' },
  int: { type: 'integer' },
  bigint: { type: 'bigint' },
  float: { type: 'double precision' },
  decimal: { type: 'numeric' },
  boolean: { type: 'boolean' },
  datetime: { type: 'timestamp with time zone', precision: 3 },
  date: { type: 'date' },
  binary: { type: 'bytea' },
  // Unlike jsonb, it keeps the order of keys.
  json: { type: 'json' },
};

export const postgres: Dialect = {
  name: 'postgres',
  maxParameters: 65_535,
  codecs: { ...COMMON_CODECS, datetime: codec<Date>((value) => value.toISOString(), readInstant) },
  quote: (identifier) => `"${identifier.replaceAll('"', '""')}"`,
  placeholder: (position) => `$${position}`,

  columnType({ type, length, precision, scale }) {
    if (type === 'string') return { ...TYPES.string, length: String(length) };
    return type === 'decimal' ? { ...TYPES.decimal, precision, scale } : TYPES[type];
  },
};
