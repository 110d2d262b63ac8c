import { isPlainObject } from '@sangreal/core';
import type { EntityModel } from '../../model/entity-model';
import type { EmbeddedProperty, PersistentProperty } from '../../model/properties';
import { invalidQuery } from '../../sql/scope/term';
import { and, compare, property, value } from '../tree/build';
import type { ConditionNode } from '../tree/query-node';

/** The condition that properties equal these values. */
export function valuesCondition(values: unknown): ConditionNode | undefined {
  if (!isPlainObject(values))
    throw invalidQuery('A query needs a function or an object of values, such as { year: 1971 }.');

  const conditions = Object.entries(values).map(([path, given]) => {
    if (path === '') throw invalidQuery('A property name is empty.');
    return compare('=', property(path), value(given));
  });
  return conditions.length > 0 ? and(conditions) : undefined;
}

/** For the finders, where no values at all would silently match any row. */
export function requiredValuesCondition(values: unknown): ConditionNode {
  const condition = valuesCondition(values);
  if (!condition) throw invalidQuery('A finder was given no values to look for.', 'Use list() to get every row.');
  return condition;
}

/** The values that an example object has, apart from its id, its version and its collections. */
export function exampleValues(model: EntityModel, example: object): Record<string, unknown> {
  const given = (owner: EntityModel | EmbeddedProperty, object: object, prefix: string): [string, unknown][] =>
    [...owner.properties.values()].flatMap((each: PersistentProperty): [string, unknown][] => {
      const isKey = prefix === '' && (each.name === 'id' || each === model.version);
      if (isKey || !['value', 'embedded', 'toOne'].includes(each.kind)) return [];

      const held: unknown = (object as Record<string, unknown>)[each.name];
      if (held == null || (each.kind === 'toOne' && (held as { id?: unknown }).id === null)) return [];
      return each.kind === 'embedded' ? given(each, held, `${prefix}${each.name}.`) : [[prefix + each.name, held]];
    });

  return Object.fromEntries(given(model, example, ''));
}
