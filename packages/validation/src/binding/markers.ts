import { isPlainObject } from '@sangreal/core';
import { entriesOf, WHOLE_KEYS } from './source';
import { isNoFile } from './uploaded-file';

/**
 * Applies what a form says of a field in `_name`, where the field's own control cannot say it.
 * @returns what to bind; `undefined` leaves the property as it is
 */
export function applyMarkers(value: unknown, marker: unknown): unknown {
  if (marker === undefined) return value;

  const markers: unknown[] = [marker].flat();
  const isEmpty = value === undefined || value === '' || isNoFile(value);

  // The fields of a nested object are sent even when it is to be removed.
  if (markers.includes('clear') && (isEmpty || isPlainObject(value))) return null;
  if (markers.includes('keep') && isEmpty) return undefined;
  return markers.includes('entries') ? fromEntries(value) : value;
}

/** Rows of `key` and `value` as one object, in which a key that a row used to have is empty. */
function fromEntries(value: unknown): unknown {
  const rows = entriesOf(value).map(([, row]) => row);
  if (!rows.every(isPlainObject)) return value;

  const text = (part: unknown): string => (typeof part === 'string' ? part.trim() : '');
  const filled = rows.filter((row) => text(row.key) !== '' || text(row.value) !== '');
  const earlier = new Set(rows.flatMap(({ was }) => (typeof was === 'string' ? was : [])));
  const keys = filled.map(({ key }) => (earlier.has(key as string) ? (key as string) : text(key)));

  // A value without a key, or two with the same one, would be lost. As rows, they are refused and shown again.
  if (keys.includes('') || new Set(keys).size < keys.length) return rows;

  const entries = [...[...earlier].map((was) => [was, '']), ...filled.map((row, index) => [keys[index], row.value])];
  return Object.defineProperty(Object.fromEntries(entries), WHOLE_KEYS, { value: true });
}
