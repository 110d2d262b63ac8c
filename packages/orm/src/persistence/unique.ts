import { convertValue, MISMATCH, type PropertyDescription } from '@sangreal/validation';
import { andThen, type MaybePromise } from '../connection/statement';
import type { ToOneProperty, ValueProperty } from '../model/properties';
import { Orm } from '../orm';
import { aggregate, and, equals, not } from '../query/tree/build';
import { bindQuery } from '../sql/statement-cache';
import { currentValue, hasChanged, UNSAVED } from './dirty';
import { layoutOf, stateOf } from './entity-state';

/** Whether no other row has the object's values for a property and its scope. The index settles any race. */
export function isUnique(
  object: object,
  { name }: PropertyDescription,
  scope: readonly string[],
): MaybePromise<boolean> {
  const layout = layoutOf(object);
  const { snapshot, id } = stateOf(object);

  const properties = [name, ...scope].map((part) => layout.model.property(part) as ValueProperty | ToOneProperty);
  const slots = properties.map(({ column }) => layout.slotOf(column));
  if (snapshot && !slots.some((slot) => hasChanged(object, slot, snapshot))) return true;

  // No row can refer to an object that is not saved yet, and a value of the wrong kind has an error of its own.
  const values = slots.map((slot) => currentValue(object, slot));
  if (values.some((value, index) => value === UNSAVED || convertValue(slots[index]!.column.type, value) === MISMATCH))
    return true;

  // The highest class that has all of the properties and the constraint, so that sibling classes are searched too.
  let { model } = layout;
  const asksToo = (): boolean => [...(model.parent?.uniques.values() ?? [])].includes(name);
  while (model.parent && asksToo() && properties.every((part) => model.parent?.properties.has(part.name)))
    model = model.parent;

  const same = properties.map((property, index) => equals(property.name, values[index]));
  const where = and(snapshot ? [...same, not(equals('', id))] : same);

  const orm = Orm.current();
  const { statement, values: bound } = bindQuery(orm, {
    from: model.type,
    where,
    select: [aggregate('count')],
    order: [],
  });
  return andThen(orm.database.query(statement.sql, bound), ([row]) => Number(row?.[0]) === 0);
}
