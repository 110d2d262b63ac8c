import { types } from 'node:util';
import { isPlainObject } from '@sangreal/core';
import { encodeComponent } from '../http/url-text';
import type { Values } from '../params/parameter-tree';

/** A query, with its `?`, that is read back as the same nested values. Null and undefined are left out. */
export function queryString(values: Values, skipped: readonly string[] = []): string {
  let query = '';
  for (const name in values) if (!skipped.includes(name)) query += pairsOf(encodeComponent(name), values[name]);
  return query && `?${query.slice(1)}`;
}

function pairsOf(name: string, value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value !== 'object') return `&${name}=${encodeComponent(String(value))}`;

  if (Array.isArray(value)) {
    const isNested = value.some((element) => Array.isArray(element) || isPlainObject(element));
    return value.map((element, index) => pairsOf(isNested ? `${name}%5B${index}%5D` : name, element)).join('');
  }
  if (isPlainObject(value)) {
    const pairs = Object.entries(value).map(([key, inner]) => pairsOf(`${name}.${encodeComponent(key)}`, inner));
    return pairs.join('');
  }

  if (types.isDate(value)) return pairsOf(name, value.toJSON());
  return pairsOf(name, 'id' in value ? value.id : String(value));
}
