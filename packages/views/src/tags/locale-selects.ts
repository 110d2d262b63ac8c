import { currentTimeZone, normaliseLocale } from '@sangreal/core';
import { LRUCache } from 'lru-cache';
import { textOf } from '../output/escape';
import type { SafeHtml } from '../output/safe-html';
import type { Page } from '../rendering/page';
import { stateOf } from './input-tags';
import { select, type ChoiceAttrs } from './select-tags';

export interface KnownChoiceAttrs extends ChoiceAttrs {
  /** The codes to offer, in place of the usual ones. */
  from?: readonly string[] | undefined;
}

interface Choices {
  all(page: Page): readonly string[];
  /** What is chosen when there is neither a value nor `noSelection`. */
  usual(page: Page): string | undefined;
  label(code: string, locale: string): string | undefined;
}

const displayNames = new LRUCache<string, Intl.DisplayNames>({ max: 100 });

function nameOf(type: 'language' | 'currency', code: string, locale: string): string | undefined {
  let names = displayNames.get(`${type} ${locale}`);
  if (!names)
    displayNames.set(`${type} ${locale}`, (names = new Intl.DisplayNames(locale, { type, fallback: 'none' })));
  return names.of(code);
}

function selectOf(choices: Choices): (attrs: KnownChoiceAttrs, _: string, page: Page) => SafeHtml {
  return (attrs, _, page) => {
    const { locale } = page;
    const value = stateOf(attrs).value ?? (attrs.noSelection === undefined ? choices.usual(page) : undefined);

    // A stored value that the list lacks is offered too, or saving the form would change it.
    const held = [value ?? []].flat().map(textOf).filter(Boolean);
    const from = [...new Set([...(attrs.from ?? choices.all(page)), ...held])];
    const optionValue = (code: string): string => choices.label(code, locale) ?? code;

    return select({ optionValue, ...attrs, from, value }, page) as SafeHtml;
  };
}

const localeSelect = selectOf({
  all: ({ views }) => views.messages.locales,
  usual: ({ locale, views }) => [locale, locale.replace(/-.*/, '')].find((tag) => views.messages.locales.includes(tag)),
  // Each language is named in itself, so that its speakers can find it.
  label(code) {
    const tag = normaliseLocale(code);
    return tag && nameOf('language', tag, tag);
  },
});

const timeZoneSelect = selectOf({
  all: () => ['UTC', ...Intl.supportedValuesOf('timeZone')],
  usual: currentTimeZone,
  label: (zone) => zone.replaceAll('_', ' '),
});

const currencySelect = selectOf({
  all: () => Intl.supportedValuesOf('currency'),
  usual: () => undefined,
  label(code, locale) {
    const name = /^[A-Z]{3}$/.test(code) && nameOf('currency', code, locale);
    return name ? `${code} – ${name}` : undefined;
  },
});

export const LOCALE_TAGS = {
  localeSelect: { required: ['name'], wrap: localeSelect },
  timeZoneSelect: { required: ['name'], wrap: timeZoneSelect },
  currencySelect: { required: ['name'], wrap: currencySelect },
};
