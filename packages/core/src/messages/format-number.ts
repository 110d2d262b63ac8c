import { SangrealError } from '../errors/sangreal-error';
import { numberFormat } from './intl-formats';

/** A number, or its exact digits as text. */
export type Numeric = number | bigint | `${number}`;

const STYLES: Readonly<Record<string, Intl.NumberFormatOptions>> = {
  '': { maximumFractionDigits: 20 },
  integer: { maximumFractionDigits: 0 },
  percent: { style: 'percent' },
  // A locale does not say which currency an amount is in, so without a code there is no symbol.
  currency: { minimumFractionDigits: 2, maximumFractionDigits: 2 },
};

const PATTERN = /^((?:'[^']*'|[^#0'])*)([#0][#0,]*)(?:\.([#0]*))?((?:'[^']*'|[^#0'])*)$/;

/** Formats by a style (`integer`, `percent`, `currency`, `currency/EUR`) or a `DecimalFormat` pattern (`#,##0.00`). */
export function formatNumberPattern(value: Numeric, style: string, locale: string): string {
  if (Object.hasOwn(STYLES, style)) return numberFormat(locale, STYLES[style]).format(value);

  const currency = /^currency\/([A-Za-z]{3})$/.exec(style)?.[1];
  if (currency) return numberFormat(locale, { style: 'currency', currency }).format(value);

  const [, prefix = '', whole, fraction = '', suffix = ''] = PATTERN.exec(style) ?? [];
  if (whole === undefined) {
    throw new SangrealError('E_INVALID_FORMAT', `"${style}" is not a number format.`, {
      hint: 'Use integer, percent, currency, currency/EUR, or a pattern such as #,##0.00.',
    });
  }

  const parts = numberFormat(locale, {
    style: (prefix + suffix).replace(/'[^']*'/g, '').includes('%') ? 'percent' : 'decimal',
    useGrouping: whole.includes(','),
    minimumIntegerDigits: Math.max(1, zerosIn(whole)),
    minimumFractionDigits: zerosIn(fraction),
    maximumFractionDigits: fraction.length,
  }).formatToParts(value);

  const sign = parts.find(({ type }) => type === 'minusSign')?.value ?? '';
  const digits = parts.filter(({ type }) => !['minusSign', 'percentSign', 'literal'].includes(type));
  return sign + unquote(prefix) + digits.map((part) => part.value).join('') + unquote(suffix);
}

function zerosIn(pattern: string): number {
  return pattern.replace(/[^0]/g, '').length;
}

function unquote(text: string): string {
  return text.replace(/'((?:[^']|'')*)'/g, (_, quoted: string) => quoted.replaceAll("''", "'") || "'");
}
