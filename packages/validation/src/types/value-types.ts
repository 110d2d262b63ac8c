import { types } from 'node:util';
import { currentLocale, currentTimeZone } from '@sangreal/core';
import { delocaliseDate, formatInstant, toDay, toInstant } from './dates';
import type { Decimal } from './decimal';
import { MISMATCH, type ConversionOptions, type LogicalType, type Mismatch } from './logical-type';
import { delocaliseNumber, toBigint, toDecimal, toFloat, toInt } from './numbers';
import { isJson, isStorableText } from './text';

export interface ValueType {
  /** Takes a value of the type, or one that spells it exactly. It is never given null. */
  convert(value: unknown, options?: ConversionOptions): unknown;
  /** Turns a request's text into something that `convert` takes. */
  read?(text: string, options: ConversionOptions): unknown;
  /** The text for an HTML input, where `String` will not do. */
  format?(value: never, options: ConversionOptions): string;
}

type Reader = (text: string, options: ConversionOptions) => string | Mismatch;

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const BOOLEANS = new Map<unknown, boolean>([
  ...[true, 'true'].map((value) => [value, true] as const),
  ...[false, 'false'].map((value) => [value, false] as const),
]);

const SWITCHES = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
]);

function localised(delocalise: (text: string, locale: () => string) => string | Mismatch): Reader {
  return (text, { locale }) => (locale === null ? text : delocalise(text, () => locale ?? currentLocale()));
}

const readWhole = localised((text, locale) => delocaliseNumber(text, locale, true));
const readFraction = localised((text, locale) => delocaliseNumber(text, locale, false));
const readDate = localised(delocaliseDate);

/** A German form would not take `1.234` back, but it takes `1.2340`. */
function unambiguous(text: string, options: ConversionOptions): string {
  return readFraction(text, options) === MISMATCH ? `${text}0` : text;
}

function toBuffer(value: unknown): Buffer | Mismatch {
  if (Buffer.isBuffer(value)) return value;
  return types.isUint8Array(value) ? Buffer.from(value) : MISMATCH;
}

function readBase64(text: string): Buffer | Mismatch {
  const bytes = Buffer.from(text, 'base64');
  return bytes.toString('base64') === text ? bytes : MISMATCH;
}

const TEXT: ValueType = { convert: (value) => (isStorableText(value) ? value : MISMATCH) };

export const VALUE_TYPES: Readonly<Record<LogicalType, ValueType>> = {
  string: TEXT,
  text: TEXT,
  int: { convert: toInt, read: readWhole },
  bigint: { convert: toBigint, read: readWhole },
  float: {
    convert: toFloat,
    read: readFraction,
    format: (value: number, options) => unambiguous(String(value), options),
  },
  decimal: {
    convert: toDecimal,
    read: readFraction,
    format: (value: Decimal, options) => unambiguous(value.toFixed(), options),
  },
  boolean: {
    convert: (value) => BOOLEANS.get(value) ?? MISMATCH,
    read: (text) => SWITCHES.get(text.toLowerCase()) ?? MISMATCH,
  },
  datetime: {
    convert: toInstant,
    read: readDate,
    format: (value: Date, { timeZone }) => formatInstant(value, timeZone ?? currentTimeZone()),
  },
  date: { convert: toDay, read: readDate },
  binary: { convert: toBuffer, read: readBase64, format: (value: Buffer) => value.toString('base64') },
  json: { convert: (value) => (isJson(value) ? value : MISMATCH), format: (value) => JSON.stringify(value, null, 2) },
  uuid: { convert: (value) => (typeof value === 'string' && UUID.test(value) ? value.toLowerCase() : MISMATCH) },
};

export const LOGICAL_TYPES = Object.keys(VALUE_TYPES) as readonly LogicalType[];

export function isText(type: LogicalType | undefined): boolean {
  return type === 'string' || type === 'text';
}
