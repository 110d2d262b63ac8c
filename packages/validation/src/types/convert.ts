import { decodeText, isMisread } from '@sangreal/core';
import { UploadedFile } from '../binding/uploaded-file';
import { MISMATCH, type ConversionOptions, type LogicalType } from './logical-type';
import { isJson } from './text';
import { isText, VALUE_TYPES } from './value-types';

export interface ParseOptions extends ConversionOptions {
  /** With false, a string keeps the white space around it. */
  readonly trim?: boolean;
}

/**
 * Converts a trusted value, such as a query's argument: one of the type, or text that spells one exactly.
 * @returns the value, null for null or undefined, or `MISMATCH`
 */
export function convertValue(type: LogicalType, value: unknown, options?: ConversionOptions): unknown {
  return value === null || value === undefined ? null : VALUE_TYPES[type].convert(value, options);
}

/**
 * Converts a value from a request. Text is trimmed and read in the request's locale.
 * @returns the value; null for nothing, and for empty text unless the type is text; or `MISMATCH`
 */
export function parseValue(type: LogicalType, raw: unknown, options: ParseOptions = {}): unknown {
  if (type === 'json') return parseJson(raw, options);

  let value = singleValue(raw);
  if (value instanceof UploadedFile) return fromUpload(type, value);

  // JSON has numbers where a form has their text.
  if (Number.isFinite(value) && (isText(type) || type === 'boolean')) value = String(value);
  if (typeof value !== 'string') return convertValue(type, value, options);

  const text = options.trim === false && isText(type) ? value : value.trim();
  if (text === '' && !isText(type)) return null;

  const { read, convert } = VALUE_TYPES[type];
  return convert(read ? read(text, options) : text, options);
}

/** The text that shows a value in an HTML input, and that `parseValue` reads back as the same value. */
export function formatValue(type: LogicalType, value: unknown, options: ConversionOptions = {}): string {
  const converted = convertValue(type, value, options);
  if (converted === null) return '';
  if (converted === MISMATCH) return typeof value === 'object' ? '' : String(value);

  return VALUE_TYPES[type].format?.(converted as never, options) ?? String(converted);
}

/** A parameter that was sent twice has one value only if both agree. */
export function singleValue(raw: unknown): unknown {
  return Array.isArray(raw) && raw.length > 0 && raw.every((value) => value === raw[0]) ? raw[0] : raw;
}

function fromUpload(type: LogicalType, file: UploadedFile): unknown {
  if (type === 'binary') return file.bytesSync();
  return isText(type) ? convertValue(type, textOf(file)) : MISMATCH;
}

function textOf(file: UploadedFile): string | typeof MISMATCH {
  const bytes = file.bytesSync();

  // Without a byte-order mark, a zero byte means an image or an archive rather than UTF-16.
  const marked = ['fffe', 'feff'].includes(bytes.toString('hex', 0, 2));
  if (!marked && bytes.includes(0)) return MISMATCH;

  const text = decodeText(bytes);
  return isMisread(text, bytes) ? MISMATCH : text;
}

function parseJson(raw: unknown, { locale }: ParseOptions): unknown {
  if (raw === null || raw === undefined) return null;

  // A form holds JSON as text; in a JSON body, a string is only a string.
  const text = raw instanceof UploadedFile ? textOf(raw) : locale !== null && typeof raw === 'string' ? raw : undefined;
  if (text === MISMATCH) return text;
  if (text?.trim() === '') return null;

  try {
    const value: unknown = text === undefined ? raw : JSON.parse(text);
    if (!isJson(value)) return MISMATCH;
    return JSON.parse(JSON.stringify(value), (key, entry: unknown) => (key === '__proto__' ? undefined : entry));
  } catch {
    return MISMATCH;
  }
}
