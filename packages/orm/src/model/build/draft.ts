import type { Application, Class } from '@sangreal/core';
import type { PropertyDescription } from '@sangreal/validation';
import type { EntityModel } from '../entity-model';
import type { PersistentProperty } from '../properties';
import type { Tables } from './tables';

/** What the steps of building the models share. */
export interface Draft {
  readonly application: Application;
  readonly models: ReadonlyMap<Class, EntityModel>;
  readonly tables: Tables;
  /** What each class declares that its parent does not. */
  readonly declared: ReadonlyMap<EntityModel, readonly PropertyDescription[]>;
  /** The same, as far as they are mapped by now. */
  readonly mapped: ReadonlyMap<EntityModel, Map<string, PersistentProperty>>;
}

/** What every kind of property has. */
export function basicsOf(
  owner: EntityModel,
  description: PropertyDescription,
): Pick<PersistentProperty, 'name' | 'owner' | 'nullable' | 'secret' | 'description'> {
  const { name, nullable, secret } = description;
  return { name, owner, nullable, secret, description };
}

/** The mapped properties of a class, inherited ones first. */
export function mappedProperties(draft: Draft, model: EntityModel): PersistentProperty[] {
  return [...(model.parent ? mappedProperties(draft, model.parent) : []), ...(draft.mapped.get(model)?.values() ?? [])];
}

/** In a table that a whole hierarchy shares, the rows of other classes have nothing for a subclass's column. */
export function sharesTable(model: EntityModel): boolean {
  return model.table === model.parent?.table;
}
