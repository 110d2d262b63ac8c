import { localeChain, normaliseLocale, type MessageSource } from '@sangreal/core';
import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';

/** Remembers `lang`. A cookie of its own means that choosing a language starts no session. */
export const LOCALE_COOKIE = 'sangreal.lang';

const preferences = new LRUCache<string, string[]>({
  max: 200,
  maxSize: 100_000,
  sizeCalculation: (_, header) => header.length,
  memoMethod: (header) =>
    new Negotiator({ headers: { 'accept-language': header } }).languages().flatMap((tag) => normaliseLocale(tag) ?? []),
});

/** The locale for an `Accept-Language` header. */
export function acceptedLocale(header: string | undefined, messages: MessageSource, defaultLocale: string): string {
  const wanted = header ? preferences.memo(header) : [];
  const translated = wanted.find((tag) => localeChain(tag).some((locale) => messages.locales.includes(locale)));

  // Where the text would be in the default language anyway, the first choice still decides numbers and dates.
  const isDefault = translated === undefined || localeChain(translated).at(-1) === localeChain(defaultLocale).at(-1);
  return (isDefault ? wanted[0] : translated) ?? defaultLocale;
}
