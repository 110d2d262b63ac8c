import { camelCase, isPlainObject } from '@sangreal/core';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };

// XML has no way to write most control characters, not even as references.
const SPECIAL = /[&<>"\r]|[^\t\n\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const NAME = /^(?!xml)[A-Za-z_][\w.-]*$/i;

export function escapeXml(text: string): string {
  return text.replace(SPECIAL, (character) => ENTITIES[character] ?? '\uFFFD');
}

/**
 * A document with the data that the value has in JSON. The root is named after the value's class, or is `list`
 * or `map`. An `id` is an attribute.
 */
export function toXml(value: unknown): string {
  const root = Array.isArray(value) ? 'list' : (classNameOf(value) ?? 'map');
  return `<?xml version="1.0" encoding="UTF-8"?>${element(root, value, true)}`;
}

function element(name: string, source: unknown, isRoot = false): string {
  const toJSON = (source as { toJSON?: unknown } | null | undefined)?.toJSON;
  const value: unknown = typeof toJSON === 'function' ? toJSON.call(source) : source;
  if (value === undefined || typeof value === 'function') return '';

  const tag = NAME.test(name) ? name : 'entry';
  let attributes = tag === name ? '' : ` key="${escapeXml(name)}"`;
  let content: string;

  if (value === null) {
    content = '';
  } else if (Array.isArray(value)) {
    content = value.map((item) => element((isRoot && classNameOf(item)) || singularOf(name), item ?? null)).join('');
  } else if (typeof value === 'object') {
    const { id, ...rest } = value as Record<string, unknown>;
    const isAttribute = ['string', 'number', 'bigint'].includes(typeof id);

    if (isAttribute) attributes += ` id="${escapeXml(String(id))}"`;
    content = Object.entries(isAttribute ? rest : value).reduce((all, [key, inner]) => all + element(key, inner), '');
  } else {
    content = escapeXml(String(value));
  }
  return content === '' ? `<${tag}${attributes}/>` : `<${tag}${attributes}>${content}</${tag}>`;
}

/** `album`, for an `Album`. */
export function classNameOf(value: unknown): string | undefined {
  const isInstance = typeof value === 'object' && value !== null && !isPlainObject(value) && !Array.isArray(value);
  return (isInstance && camelCase(value.constructor.name)) || undefined;
}

// Only a plural that is surely regular; the reader of XML bodies knows both kinds of name.
function singularOf(name: string): string {
  return /[^aeiosu]s$/.test(name) ? name.slice(0, -1) : 'item';
}
