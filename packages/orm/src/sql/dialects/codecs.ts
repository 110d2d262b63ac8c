import { Decimal, type LogicalType } from '@sangreal/validation';
import type { Codec } from './dialect';

const HAS_ZONE = /(?:Z|[+-]\d\d(?::?\d\d)?)$/;

export function codec<Value>(encode: (value: Value) => unknown, decode: (stored: unknown) => Value): Codec {
  return {
    encode: (value) => (value == null ? null : encode(value as Value)),
    decode: (stored) => (stored == null ? null : decode(stored)),
  };
}

/** `2024-03-10 08:30:00.000`, in UTC. Such text sorts by time, and SQL's date functions read it. */
function utcText(instant: Date): string {
  return instant.toISOString().replace('T', ' ').slice(0, -1);
}

/** Reads an instant. Text without a zone is UTC, and a number, as in some older tables, is milliseconds. */
export function readInstant(stored: unknown): Date {
  if (typeof stored !== 'string') return new Date(Number(stored));
  if (stored.length <= 10) return new Date(stored);

  const text = stored.replace(' ', 'T');
  if (!HAS_ZONE.test(text)) return new Date(`${text}Z`);
  return new Date(/[+-]\d\d$/.test(text) ? `${text}:00` : text);
}

function readBoolean(stored: unknown): boolean {
  // MariaDB returns a bit(1), which Hibernate uses for booleans, as one byte.
  if (ArrayBuffer.isView(stored)) return (stored as Uint8Array)[0] !== 0;
  return typeof stored === 'string' ? /^[1ty]/i.test(stored) : Number(stored) !== 0;
}

function readBigInt(stored: unknown): bigint {
  return BigInt(typeof stored === 'string' ? stored.replace(/\.0*$/, '') : (stored as number | bigint));
}

function readDay(stored: unknown): string {
  return (typeof stored === 'string' ? stored : readInstant(stored).toISOString()).slice(0, 10);
}

const same = <Value>(value: Value): Value => value;
const text = codec<string>(same, String);

/** What the three databases share. Mutable values are copied, so that a snapshot never changes with its object. */
export const COMMON_CODECS: Readonly<Record<LogicalType, Codec>> = {
  string: text,
  text,
  uuid: codec<string>((value) => value.toLowerCase(), String),
  int: codec<number>(same, Number),
  float: codec<number>(same, Number),
  bigint: codec<bigint>(String, readBigInt),
  // Without an exponent or trailing zeros, equal numbers are equal text.
  decimal: codec<Decimal>(
    (value) => value.toFixed(),
    (stored) => new Decimal(String(stored)),
  ),
  boolean: codec<boolean>(Number, readBoolean),
  datetime: codec<Date>(utcText, readInstant),
  date: codec<string>(same, readDay),
  binary: codec<Buffer>(
    (value) => Buffer.from(value),
    (stored) => Buffer.from(stored as Buffer),
  ),
  json: codec<unknown>(
    (value) => JSON.stringify(value),
    (stored) => JSON.parse(String(stored)),
  ),
};
