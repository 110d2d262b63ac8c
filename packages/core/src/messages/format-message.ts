import { types } from 'node:util';
import { formatDatePattern } from './format-date';
import { formatNumberPattern, type Numeric } from './format-number';
import { dateFormat, pluralRules } from './intl-formats';
import type { Pattern, Placeholder } from './message-pattern';

/** A list for `{0}` and `{1}`, or a record for `{name}`. */
export type MessageArguments = readonly unknown[] | Readonly<Record<string, unknown>>;

export interface FormatContext {
  readonly locale: string;
  readonly timeZone: string;
  /** Turns an argument that is itself a message into its text, and leaves any other as it is. */
  readonly resolve: (argument: unknown) => unknown;
}

const DATE_STYLES = ['short', 'medium', 'long', 'full'];
const CALENDAR_DAY = /^\d{4}-\d\d-\d\d$/;

export function formatPattern(pattern: Pattern, args: MessageArguments, context: FormatContext): string {
  let text = '';
  for (const part of pattern) {
    if (typeof part === 'string') text += part;
    else text += Object.hasOwn(args, part.name) ? formatPlaceholder(part, args, context) : part.source;
  }
  return text;
}

function formatPlaceholder(placeholder: Placeholder, args: MessageArguments, context: FormatContext): string {
  const value = context.resolve((args as Record<string, unknown>)[placeholder.name]);

  switch (placeholder.format) {
    case 'plain':
      return plain(value, context);
    case 'number': {
      const number = numeric(value);
      return number === undefined
        ? plain(value, context)
        : formatNumberPattern(number, placeholder.style, context.locale);
    }
    case 'date':
    case 'time':
      return moment(value, placeholder.format, placeholder.style || 'medium', context);
    case 'choice': {
      const { choices } = placeholder;
      const number = Number(value);
      const choice = choices.findLast(({ limit, inclusive }) => (inclusive ? number >= limit : number > limit));
      return formatPattern((choice ?? choices[0])?.pattern ?? [], args, context);
    }
    default: {
      const { cases, format } = placeholder;
      const type = format === 'plural' ? 'cardinal' : 'ordinal';
      const chosen =
        format === 'select'
          ? cases.get(String(value))
          : (cases.get(`=${Number(value)}`) ?? cases.get(pluralRules(context.locale, type).select(Number(value))));
      return formatPattern(chosen ?? cases.get('other') ?? [], args, context);
    }
  }
}

function plain(value: unknown, context: FormatContext): string {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map((element) => plain(context.resolve(element), context)).join(', ');
  if (types.isDate(value)) {
    const options = { dateStyle: 'medium', timeStyle: 'short', timeZone: context.timeZone } as const;
    return Number.isNaN(value.getTime()) ? String(value) : dateFormat(context.locale, options).format(value);
  }

  // Unlike Java, a whole number gets no separators: it is usually a year or an id.
  const number = numeric(value);
  if (number !== undefined) {
    const digits = String(number);
    return /^-?\d+\.\d+$/.test(digits) ? formatNumberPattern(number, `0.${'#'.repeat(20)}`, context.locale) : digits;
  }

  // A rejected value can be any object from a request, even one whose `toString` is no function.
  return typeof (value as { toString?: unknown }).toString === 'function' ? String(value) : '';
}

function numeric(value: unknown): Numeric | undefined {
  if (typeof value === 'bigint') return value;

  // The last digits of a float, as in 0.1 + 0.2, are noise.
  if (typeof value === 'number') return Number.isInteger(value) ? value : Number(value.toPrecision(15));
  if (typeof value === 'string') return /^-?\d+(\.\d+)?$/.test(value) ? (value as Numeric) : undefined;

  const decimal = value as { toFixed?: () => Numeric } | null | undefined;
  return typeof decimal?.toFixed === 'function' ? decimal.toFixed() : undefined;
}

function moment(value: unknown, format: 'date' | 'time', style: string, context: FormatContext): string {
  // A calendar day is the same day in every zone.
  const isDay = typeof value === 'string' && CALENDAR_DAY.test(value);
  const timeZone = isDay ? 'UTC' : context.timeZone;
  const instant = isDay || typeof value === 'number' ? new Date(value) : value;
  if (!types.isDate(instant) || Number.isNaN(instant.getTime())) return plain(value, context);

  return DATE_STYLES.includes(style)
    ? dateFormat(context.locale, { [`${format}Style`]: style, timeZone }).format(instant)
    : formatDatePattern(instant, style, context.locale, timeZone);
}
