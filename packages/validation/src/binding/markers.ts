import { isPlainObject } from '@sangreal/core';
import { entriesOf } from './source';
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
  const keys = filled.map((row) => text(row.key));

  // A value without a key, or two with the same one, would be lost. As rows, they are refused and shown again.
  if (keys.includes('') || new Set(keys).size < keys.length) return rows;

  const earlier = rows.flatMap(({ was }) => (typeof was === 'string' ? [[was, '']] : []));
  return Object.fromEntries([...earlier, ...filled.map((row, index) => [keys[index], row.value])]);
}
