import { types } from 'node:util';
import { currentTimeZone, dateFormat, formatDatePattern, formatNumberPattern, normaliseLocale } from '@sangreal/core';
import {
  isPlainObject,
  numberFormat,
  SangrealError,
  type MessageArguments,
  type MessageResolvable,
} from '@sangreal/core';
import { convertValue } from '@sangreal/validation';
import { isTrue, plainText } from '../output/attributes';
import { textOf } from '../output/escape';
import { SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';
import { countOf, type Count, type Flag } from './html-attributes';

interface Localised {
  /** By default, the request's. */
  locale?: string | undefined;
}

export interface MessageAttrs extends Localised {
  code?: string | null | undefined;
  /** A list for `{0}`, a record for `{name}`, or one value. */
  args?: unknown;
  /** The text for a code that no file defines. The body serves too; with neither, the code is shown. */
  default?: string | undefined;
  /** A validation error, in place of `code`. */
  error?: MessageResolvable | null | undefined;
  message?: MessageResolvable | null | undefined;
}

type Style = 'short' | 'medium' | 'long' | 'full' | 'SHORT' | 'MEDIUM' | 'LONG' | 'FULL';

export interface FormatDateAttrs extends Localised {
  /** An instant, or a calendar day (`YYYY-MM-DD`), which is the same day in every zone. */
  date: Date | string | number | null | undefined;
  /** A pattern of Java's `SimpleDateFormat`, such as `yyyy-MM-dd HH:mm`. */
  format?: string | undefined;
  /** The message that holds the pattern. */
  formatName?: string | undefined;
  type?: 'date' | 'time' | 'datetime' | undefined;
  style?: Style | undefined;
  dateStyle?: Style | undefined;
  timeStyle?: Style | undefined;
  timeZone?: string | undefined;
}

export interface FormatNumberAttrs extends Localised {
  number: number | bigint | string | { toFixed(): string } | null | undefined;
  /** A pattern of Java's `DecimalFormat`, such as `#,##0.00`. */
  format?: string | undefined;
  formatName?: string | undefined;
  type?: 'number' | 'currency' | 'percent' | undefined;
  currencyCode?: string | undefined;
  groupingUsed?: Flag;
  minIntegerDigits?: Count;
  minFractionDigits?: Count;
  maxFractionDigits?: Count;
}

export interface FormatBooleanAttrs extends Localised {
  boolean: Flag;
  true?: string | undefined;
  false?: string | undefined;
}

export interface EncodeAsAttrs {
  codec: string;
}

const localeOf = ({ locale }: Localised, page: Page): string => (locale && normaliseLocale(locale)) || page.locale;
const isMissing = (value: unknown): value is null | undefined | '' =>
  value === null || value === undefined || value === '';

function invalid(tag: string, problem: string, cause?: unknown): SangrealError {
  return new SangrealError('E_INVALID_FORMAT', `${tag}: ${problem}`, { cause });
}

/** Intl says what is wrong with a zone, style or currency, but not whose it was. */
function withIntl(tag: string, format: () => string): string {
  try {
    return format();
  } catch (error) {
    throw error instanceof SangrealError ? error : invalid(tag, `${(error as Error).message}.`, error);
  }
}

function message(attrs: MessageAttrs, content: string, page: Page): string {
  const { messages } = page.views;
  const { code, args, locale } = attrs;
  const resolvable = attrs.error ?? attrs.message;
  if (resolvable)
    return Array.isArray(resolvable.codes) ? messages.resolve(resolvable, { locale }) : textOf(resolvable);

  const fallback = attrs.default ?? (content ? plainText(new SafeHtml(content)) : undefined);

  // With nothing to fill in, a default is plain text, whatever braces and quotes it has.
  if (args === undefined) return messages.findMessage(textOf(code), [], { locale }) ?? fallback ?? textOf(code);

  const list = Array.isArray(args) || isPlainObject(args) ? (args as MessageArguments) : [args];
  return messages.findMessage(textOf(code), list, { locale, default: fallback }) ?? textOf(code);
}

function patternOf(
  attrs: FormatDateAttrs | FormatNumberAttrs,
  usual: string | undefined,
  page: Page,
): string | undefined {
  const { format, formatName, locale } = attrs;
  const { messages } = page.views;
  if (format || formatName) return format || messages.getMessage(formatName ?? '', [], { locale });
  return usual === undefined ? undefined : messages.findMessage(usual, [], { locale });
}

function formatDate(attrs: FormatDateAttrs, _: string, page: Page): string {
  const { date, style, dateStyle, timeStyle } = attrs;
  if (isMissing(date)) return '';

  const isDay = typeof date === 'string' && /^\d{4}-\d\d-\d\d$/.test(date);
  const instant =
    typeof date === 'number'
      ? new Date(date)
      : types.isDate(date)
        ? date
        : convertValue('datetime', date, { timeZone: isDay ? 'UTC' : attrs.timeZone });
  if (!types.isDate(instant) || Number.isNaN(instant.getTime()))
    throw invalid('formatDate', `"${textOf(date)}" is not a date.`);

  const locale = localeOf(attrs, page);
  const timeZone = isDay ? 'UTC' : (attrs.timeZone ?? currentTimeZone());
  const styled = attrs.type ?? style ?? dateStyle ?? timeStyle;
  const pattern = patternOf(attrs, styled ? undefined : isDay ? 'default.day.format' : 'default.date.format', page);
  if (pattern) return withIntl('formatDate', () => formatDatePattern(instant, pattern, locale, timeZone));

  const type =
    attrs.type ?? (isDay || (dateStyle && !timeStyle) ? 'date' : timeStyle && !dateStyle ? 'time' : 'datetime');
  const options = {
    dateStyle: type === 'time' ? undefined : (dateStyle ?? style ?? 'medium').toLowerCase(),
    timeStyle: type === 'date' ? undefined : (timeStyle ?? style ?? 'short').toLowerCase(),
    timeZone,
  };
  return withIntl('formatDate', () => dateFormat(locale, options as Intl.DateTimeFormatOptions).format(instant));
}

/** Digits go to Intl as text, so that a Decimal or a large integer loses none. */
function digitsOf(number: NonNullable<FormatNumberAttrs['number']>): number | `${number}` {
  // Past 15 digits a fraction is only noise, as in 0.1 + 0.2.
  if (typeof number === 'number') return Number.isInteger(number) ? number : Number(number.toPrecision(15));

  const text = textOf(typeof number === 'object' && typeof number.toFixed === 'function' ? number.toFixed() : number);
  if (/^[+-]?(\d+|\d*\.\d+)(e[+-]?\d+)?$/i.test(text)) return text as `${number}`;
  throw invalid('formatNumber', `"${text}" is not a number.`);
}

function formatNumber(attrs: FormatNumberAttrs, _: string, page: Page): string {
  const { number, currencyCode: currency, type = currency ? 'currency' : undefined, groupingUsed } = attrs;
  if (isMissing(number)) return '';

  const digits = digitsOf(number);
  const locale = localeOf(attrs, page);
  const least = countOf(attrs.minFractionDigits);
  const most = countOf(attrs.maxFractionDigits);
  const styled = type ?? least ?? most ?? groupingUsed ?? attrs.minIntegerDigits;
  const pattern = patternOf(attrs, styled === undefined ? 'default.number.format' : undefined, page);
  if (pattern) return formatNumberPattern(digits, pattern, locale);

  if (type === 'currency' && !currency)
    throw invalid('formatNumber', 'a currency needs its currencyCode, such as "EUR".');
  const options: Intl.NumberFormatOptions = {
    style: type === undefined || type === 'number' ? 'decimal' : type,
    currency,
    useGrouping: isMissing(groupingUsed) ? undefined : isTrue(groupingUsed),
    minimumIntegerDigits: countOf(attrs.minIntegerDigits, 1),
    minimumFractionDigits: least,
    maximumFractionDigits: most ?? (type === 'currency' || type === 'percent' ? undefined : 20),
  };
  return withIntl('formatNumber', () => numberFormat(locale, options).format(digits));
}

function formatBoolean(attrs: FormatBooleanAttrs, _: string, page: Page): string {
  if (isMissing(attrs.boolean)) return '';

  const word = isTrue(attrs.boolean) ? 'true' : 'false';
  return (
    attrs[word] ??
    page.views.messages.getMessage([`boolean.${word}`, `default.boolean.${word}`], [], { locale: attrs.locale })
  );
}

function encodeAs({ codec }: EncodeAsAttrs, content: string, page: Page): unknown {
  return page.views.codecs.encode(codec, content);
}

const strictly = (required: string, others: string): { required: string[]; attributes: string[] } => ({
  required: [required],
  attributes: [required, 'locale', ...others.split(' ')],
});

export const FORMAT_TAGS = {
  message: {
    ...strictly('code', 'args default error message'),
    required: [['code', 'error', 'message']],
    wrap: message,
  },
  formatDate: { ...strictly('date', 'format formatName type style dateStyle timeStyle timeZone'), wrap: formatDate },
  formatNumber: {
    ...strictly(
      'number',
      'format formatName type currencyCode groupingUsed minIntegerDigits minFractionDigits maxFractionDigits',
    ),
    wrap: formatNumber,
  },
  formatBoolean: { ...strictly('boolean', 'true false'), wrap: formatBoolean },
  encodeAs: { required: ['codec'], attributes: ['codec'], wrap: encodeAs },
};
