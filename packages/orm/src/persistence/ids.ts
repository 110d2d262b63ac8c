import { isPlainObject } from '@sangreal/core';
import { convertValue, MISMATCH } from '@sangreal/validation';
import { Handle } from '../associations/handle';
import type { Row } from '../connection/statement';
import { fitsColumn } from '../model/column-limits';
import type { Column } from '../model/columns';
import type { EntityModel } from '../model/entity-model';
import { peekState } from './entity-state';
import type { Layout } from './layout';

/**
 * The id that a value stands for: an id, its text, a saved object, a `One`, or the parts of a composite id.
 * @returns nothing when no row can have it
 */
export function toId(model: EntityModel, value: unknown): unknown {
  if (typeof value === 'object' && value !== null) {
    if (value instanceof model.root.type) return peekState(value)?.id;
    if (value instanceof Handle) return value.holds(model) ? toId(model, (value as { id?: unknown }).id) : undefined;
  }

  const { generator, parts } = model.id;
  if (generator !== 'composite') return toKey((parts[0] as { column: Column }).column, value);
  if (!isPlainObject(value)) return undefined;

  const id: Record<string, unknown> = {};
  for (const part of parts) {
    const given = Object.hasOwn(value, part.name) ? value[part.name] : undefined;
    id[part.name] = part.kind === 'toOne' ? toId(part.target, given) : toKey(part.column, given);
    if (id[part.name] === undefined) return undefined;
  }
  return id;
}

/** An id as the driver takes it, in the order of the primary key. */
export function idValues(model: EntityModel, id: unknown): unknown[] {
  const { generator, parts } = model.id;
  return parts.map(({ name, column }) =>
    column.codec.encode(generator === 'composite' ? (id as Record<string, unknown>)[name] : id),
  );
}

/** A primitive that is equal for equal ids. */
export function idKey(model: EntityModel, id: unknown): unknown {
  return typeof id === 'object' ? JSON.stringify(idValues(model, id).map(String)) : id;
}

/** The id in a snapshot. */
export function idIn({ idSlots }: Layout, snapshot: Row): unknown {
  const [first] = idSlots;
  if (first && idSlots.length === 1) return first.column.codec.decode(snapshot[first.index]);

  const parts = idSlots.map(({ property, column, index }) => [property.name, column.codec.decode(snapshot[index])]);
  return Object.freeze(Object.fromEntries(parts));
}

function toKey(column: Column, value: unknown): unknown {
  const key = convertValue(column.type, value);
  if (key === null || key === MISMATCH) return undefined;
  return column.type === 'int' && !fitsColumn(column, key) ? undefined : key;
}
