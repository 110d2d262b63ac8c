import { LRUCache } from 'lru-cache';

// Building a formatter costs about a hundred times as much as using one. A locale can come from a request.
const formatters = new LRUCache<string, object>({ max: 500 });

function cached<T extends object>(key: string, create: () => T): T {
  let formatter = formatters.get(key) as T | undefined;
  if (!formatter) formatters.set(key, (formatter = create()));
  return formatter;
}

export function numberFormat(locale: string, options: Intl.NumberFormatOptions = {}): Intl.NumberFormat {
  return cached(`number ${locale} ${JSON.stringify(options)}`, () => new Intl.NumberFormat(locale, options));
}

export function dateFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return cached(`date ${locale} ${JSON.stringify(options)}`, () => new Intl.DateTimeFormat(locale, options));
}

export function pluralRules(locale: string, type: Intl.PluralRuleType): Intl.PluralRules {
  return cached(`plural ${locale} ${type}`, () => new Intl.PluralRules(locale, { type }));
}
