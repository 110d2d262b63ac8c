import { types } from 'node:util';
import { currentTimeZone, dateFormat, wallClock, zoneOffset } from '@sangreal/core';
import { MISMATCH, type ConversionOptions, type Mismatch } from './logical-type';

const DAY = /^\d{4}-\d\d-\d\d$/;
const INSTANT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(Z|[+-]\d\d(?::?[0-5]\d)?)?)?$/i;
const LOCAL = /^(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{1,4})\.?(?:,?\s(\d\d?)[:.](\d\d)(?:[:.](\d\d))?(?:\s?([ap])m)?)?$/i;

// The years that every database stores.
const EARLIEST = Date.parse('0001-01-01T00:00:00.000Z');
const LATEST = Date.parse('9999-12-31T23:59:59.999Z');
const ONE_DAY = 86_400_000;

export function toDay(value: unknown): string | Mismatch {
  return typeof value === 'string' && DAY.test(value) && asUtc(`${value}T00:00:00.000`) >= EARLIEST ? value : MISMATCH;
}

export function toInstant(value: unknown, options?: ConversionOptions): Date | Mismatch {
  if (types.isDate(value)) return value.getTime() >= EARLIEST && value.getTime() <= LATEST ? value : MISMATCH;

  const match = typeof value === 'string' && INSTANT.exec(value);
  if (!match) return MISMATCH;

  const [, day, time, seconds = '00', fraction = '', offset] = match;
  const wall = asUtc(`${day}T${time ?? '00:00'}:${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}`);
  if (Number.isNaN(wall)) return MISMATCH;
  if (offset) return toInstant(new Date(wall - offsetOf(offset)));

  return toInstant(new Date(inZone(wall, options?.timeZone ?? currentTimeZone(), time === undefined)));
}

// `Date` turns 30 February into 1 March, so the result is written out again and compared.
function asUtc(text: string): number {
  const date = new Date(`${text}Z`);
  return !Number.isNaN(date.getTime()) && date.toISOString() === `${text}Z` ? date.getTime() : NaN;
}

function offsetOf(text: string): number {
  const [hours = 0, minutes = 0] = text.match(/\d\d/g)?.map(Number) ?? [];
  return hours > 23 ? NaN : (text.startsWith('-') ? -60_000 : 60_000) * (hours * 60 + minutes);
}

/** The one instant at which a zone's clocks show this time. A change of the clocks leaves none, or two. */
function inZone(wall: number, timeZone: string, startOfDay: boolean): number {
  const before = wall - zoneOffset(wall - ONE_DAY, timeZone);
  const after = wall - zoneOffset(wall + ONE_DAY, timeZone);
  const [first, second] = [...new Set([before, after])].filter((at) => at + zoneOffset(at, timeZone) === wall);

  // A day has a beginning even where the clocks change at midnight.
  if (startOfDay) return first ?? before;
  return first !== undefined && second === undefined ? first : NaN;
}

/** As `<input type="datetime-local">` takes it. */
export function formatInstant(instant: Date, timeZone: string): string {
  return wallClock(instant, timeZone)
    .toISOString()
    .replace(/(:00)?\.000Z$|Z$/, '');
}

/** Rewrites a date in the order and punctuation of a locale as ISO 8601. A year of two digits is refused. */
export function delocaliseDate(text: string, locale: () => string): string | Mismatch {
  if (INSTANT.test(text)) return text;

  const [, first, separator, second, third, hour, minute, seconds, half] = LOCAL.exec(text) ?? [];
  if (first === undefined) return MISMATCH;

  const options = { year: 'numeric', month: 'numeric', day: 'numeric', calendar: 'gregory' } as const;
  const layout = dateFormat(locale(), options).formatToParts(0);
  if (!layout.some(({ type, value }) => type === 'literal' && value.includes(separator ?? ''))) return MISMATCH;

  const order = layout.map(({ type }) => type as string).filter((type) => type in options);
  const [year, month, day] = ['year', 'month', 'day'].map((part) => [first, second, third][order.indexOf(part)]);
  if (year?.length !== 4 || (half && (Number(hour) < 1 || Number(hour) > 12))) return MISMATCH;

  const hours = half ? String((Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)) : hour;
  return joinDateParts([year, month, day, hours, minute, seconds]);
}

/** Writes year, month, day and, if there is an hour, the time as ISO 8601. It checks nothing. */
export function joinDateParts([year, ...rest]: readonly (string | undefined)[]): string {
  const [month, day, hour, minute, second] = rest.map((part) => part?.padStart(2, '0'));
  const date = `${year}-${month ?? '01'}-${day ?? '01'}`;
  return hour === undefined ? date : `${date}T${hour}:${minute ?? '00'}:${second ?? '00'}`;
}
