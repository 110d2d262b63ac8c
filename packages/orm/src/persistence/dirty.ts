import { convertValue, MISMATCH } from '@sangreal/validation';
import type { Handle } from '../associations/handle';
import type { ToOne } from '../associations/to-one';
import type { Row } from '../connection/statement';
import { layoutOf, peekHandle, stateOf } from './entity-state';
import type { Slot } from './layout';

/** Stands for the id of an object that is yet to be inserted. */
export const UNSAVED: unique symbol = Symbol('unsaved');

/** What an object now has for a column: a value, a to-one's id, null, or `UNSAVED`. */
export function currentValue(object: object, { property, path, column, index }: Slot): unknown {
  if (property.kind === 'toOne') {
    const handle = peekHandle(object, property.name) as ToOne | undefined;
    return handle ? handle.foreignKey : column.codec.decode(stateOf(object).snapshot?.[index]);
  }

  let value: unknown = object;
  for (const name of path) value = (value as Record<string, unknown> | null | undefined)?.[name];
  return value ?? null;
}

/** Compares values as they would be stored, so an edit inside a `Date`, a `Buffer` or JSON counts. */
export function hasChanged(object: object, slot: Slot, snapshot: Row): boolean {
  const { codec, type } = slot.column;
  const value = currentValue(object, slot);
  const stored = codec.decode(snapshot[slot.index]);

  if (value === stored) return false;
  if (value === null || stored === null || value === UNSAVED) return true;

  const converted = convertValue(type, value);
  if (converted === MISMATCH) return true;
  if (type === 'binary') return Buffer.compare(converted as Buffer, stored as Buffer) !== 0;
  return codec.encode(converted) !== codec.encode(stored);
}

/** The columns that an update would write. */
export function changedSlots(object: object, snapshot: Row): Slot[] {
  const { valueSlots, dateCreated, lastUpdated } = layoutOf(object);
  return valueSlots.filter(
    (slot) => slot !== dateCreated && slot !== lastUpdated && hasChanged(object, slot, snapshot),
  );
}

/** Whether any property is dirty. A save or a flush asks this of every object that it covers, so it builds no lists. */
export function hasChanges(object: object): boolean {
  const { snapshot, handles } = stateOf(object);
  if (!snapshot) return dirtyPropertyNames(object).length > 0;

  const { valueSlots, dateCreated, lastUpdated } = layoutOf(object);
  for (const slot of valueSlots) {
    if (slot !== dateCreated && slot !== lastUpdated && hasChanged(object, slot, snapshot)) return true;
  }
  return handles.some(isChanged);
}

function isChanged(handle: Handle): boolean {
  return handle.membersChanged || handle.isBinding;
}

/** The properties that differ from the row. A new object has no row, so all of its properties that are set count. */
export function dirtyPropertyNames(object: object): string[] {
  const { snapshot, handles } = stateOf(object);
  const { valueSlots, model } = layoutOf(object);

  const slots = snapshot
    ? changedSlots(object, snapshot)
    : valueSlots.filter((slot) => currentValue(object, slot) !== null);
  const names = new Set(slots.map(({ path }) => path[0]));
  for (const handle of handles) if (isChanged(handle)) names.add(handle.property.name);

  return names.size === 0 ? [] : model.propertyNames.filter((name) => names.has(name));
}
