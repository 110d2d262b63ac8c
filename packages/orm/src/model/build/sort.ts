import { didYouMean } from '@sangreal/core';
import { checkChoice } from '../../connection/settings';
import type { EntityModel, SortOrder } from '../entity-model';
import type { SortMapping } from '../mapping';
import type { PersistentProperty } from '../properties';
import { invalidMapping } from './mapping-errors';

/** Reads a `sort` and its `order`. Every model must have its properties by now. */
export function sortOf(subject: string, model: EntityModel, sort: SortMapping | undefined, order = 'asc'): SortOrder[] {
  if (sort === undefined)
    return order === 'asc' || !model.properties.has('id') ? [] : sortOf(subject, model, 'id', order);

  const entries =
    typeof sort === 'string' || Array.isArray(sort)
      ? [sort as string].flat().map((path) => [path, order] as const)
      : Object.entries(sort);

  return entries.map(([path, direction]) => {
    checkChoice(`The order of ${subject}`, direction, ['asc', 'desc'], 'E_INVALID_MAPPING');
    checkPath(subject, model, String(path));
    return { path, descending: direction === 'desc' };
  });
}

function checkPath(subject: string, model: EntityModel, path: string): void {
  let properties: ReadonlyMap<string, PersistentProperty> | undefined = model.properties;
  let last: PersistentProperty | undefined;

  for (const step of path.split('.')) {
    last = properties?.get(step);
    if (!last) {
      const hint = didYouMean(step, properties?.keys() ?? []);
      throw invalidMapping(subject, `sorts by "${path}", which ${model.name} does not have.`, hint);
    }
    properties =
      last.kind === 'embedded' ? last.properties : last.kind === 'toOne' ? last.target.properties : undefined;
  }

  if (last?.secret || (last?.kind !== 'value' && last?.kind !== 'toOne')) {
    throw invalidMapping(
      subject,
      `sorts by "${path}", which ${last?.secret ? 'is a secret' : 'is not a single value'}.`,
    );
  }
}
