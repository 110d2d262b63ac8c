import { SangrealError } from '@sangreal/core';
import { escapeText, textOf } from './escape';
import { SafeHtml } from './safe-html';

export type Attributes = Readonly<Record<string, unknown>>;

/** The attributes that are true by being there. */
export const FLAGS: ReadonlySet<string> = new Set(
  (
    'async autofocus autoplay checked controls defer disabled formnovalidate hidden inert ismap loop multiple ' +
    'muted nomodule novalidate open readonly required reversed selected'
  ).split(' '),
);
const URLS = new Set(['href', 'src', 'action', 'formaction', 'poster', 'cite', 'data', 'xlink:href']);

// For these, "true" and "false" are values; any other attribute is left out when it is false.
const SPELLS_BOOLEANS = /^(aria-|data-|hx-|value$|draggable$|spellcheck$|contenteditable$)/;
const NAME = /^[a-zA-Z_:@][\w:.@-]*$/;

export const NONE: ReadonlySet<string> = new Set();

/** An attribute written in a view is text, so `"false"` counts as false too. */
export function isTrue(value: unknown): boolean {
  return Boolean(value) && value !== 'false';
}

/** One attribute with a space before it, or nothing when it has no value. */
export function attribute(name: string, value: unknown): string {
  if (value === undefined || value === null) return '';
  if (!NAME.test(name)) {
    throw new SangrealError('E_INVALID_ATTRIBUTE', `${JSON.stringify(name)} cannot be the name of an HTML attribute.`);
  }

  const known = name.toLowerCase();
  if (FLAGS.has(known)) return isTrue(value) ? ` ${name}` : '';
  if (typeof value === 'boolean' && !SPELLS_BOOLEANS.test(known)) return value ? ` ${name}` : '';
  return ` ${name}="${escapeText(URLS.has(known) ? safeUrl(plainText(value)) : value)}"`;
}

/** Every attribute but those that a tag uses for itself. */
export function otherAttributes(attrs: object, used: ReadonlySet<string>): string {
  let markup = '';
  for (const name of Object.keys(attrs)) {
    if (!used.has(name)) markup += attribute(name, (attrs as Attributes)[name]);
  }
  return markup;
}

/** Escaped HTML attributes, each with a space before it, for a tag that passes its own on to an element. */
export function htmlAttributes(attrs: object): SafeHtml {
  return new SafeHtml(otherAttributes(attrs, NONE));
}

/** The text that a browser would read from a value. */
export function plainText(value: unknown): string {
  return value instanceof SafeHtml ? decodeEntities(value.markup) : textOf(value);
}

export function decodeEntities(markup: string): string {
  if (!/&[#\w]/.test(markup)) return markup;
  return (require('entities') as typeof import('entities')).decodeHTMLAttribute(markup);
}

const RUNS_CODE = /^(javascript:|vbscript:|data:(?!image\/(png|gif|jpeg|webp|avif)[;,]))/i;

/** The URL, unless following it would run code. */
export function safeUrl(url: string): string {
  if (url.charCodeAt(0) === 47 /* a slash */) return url;

  // Browsers ignore white space and control characters in and before a scheme.
  return RUNS_CODE.test(url.replace(/[\s\p{Cc}]/gu, '')) ? 'about:invalid' : url;
}
