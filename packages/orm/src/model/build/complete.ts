import { capitalise } from '@sangreal/core';
import { propertiesOf } from '@sangreal/validation';
import type { Column } from '../columns';
import type { EntityModel } from '../entity-model';
import type { SortMapping } from '../mapping';
import { columnsOf, isAssociation } from '../properties';
import { mappedProperties, type Draft } from './draft';
import { invalidMapping } from './mapping-errors';
import { sortOf } from './sort';

/** Lists a class's properties in the order of their declaration, and the columns of its own objects. */
export function listProperties(draft: Draft, model: EntityModel): void {
  const mapped = new Map(mappedProperties(draft, model).map((property) => [property.name, property]));
  const declared = propertiesOf(model.type, draft.application).map(({ name }) => name);

  for (const name of ['id', 'version', ...declared]) {
    const property = mapped.get(name);
    if (property) model.properties.set(name, property);
  }

  const properties = [...model.properties.values()];
  model.associations = properties.filter(isAssociation);
  model.columns = properties.flatMap(columnsOf);
}

/** The last step, which needs every class's properties. */
export function completeModel(draft: Draft, model: EntityModel): void {
  selectFamily(model);
  model.sort = sortOf(`${model.name}.mapping`, model, model.mapping.sort, model.mapping.order);

  for (const [index, name] of model.parent?.uniques ?? []) model.uniques.set(index, name);
  for (const { name, constraints } of propertiesOf(model.type, draft.application)) {
    if (constraints.unique && model.properties.get(name)?.owner === model)
      addUnique(draft, model, name, constraints.unique);
  }

  for (const property of draft.mapped.get(model)?.values() ?? []) {
    if (property.kind !== 'toOne' && property.kind !== 'toMany') continue;

    for (const member of property.target.family) member.referrers.push(property);
    if (property.kind === 'toOne' && property.description?.options.index !== false)
      draft.tables.indexForeignKey(property.column);
  }
}

/** A set without an order of its own has its target's, so this waits for every class's. */
export function sortCollections(draft: Draft, model: EntityModel): void {
  for (const property of draft.mapped.get(model)?.values() ?? []) {
    if (property.kind !== 'toMany') continue;

    const { sort, order } = property.description?.options as { sort?: SortMapping; order?: string };
    const own = sortOf(`${model.name}.${property.name}`, property.target, sort, order);
    Object.assign(property, { sort: own.length > 0 ? own : property.target.sort });
  }
}

/** Fields that hide an association's accessor would make it save a null without a word. */
export function checkFields(model: EntityModel, sample: object | undefined, base: object): void {
  for (const property of model.properties.values()) {
    const { name, kind } = property;
    const subject = `${model.name}.${name}`;

    if (name in base) throw invalidMapping(subject, 'has the name of a member of every domain object.', 'Rename it.');
    if (!sample || !isAssociation(property) || !Object.hasOwn(sample, name)) continue;

    const lost = kind === 'toMany' || kind === 'values' ? `addTo${capitalise(name)} and await` : 'await and set';
    throw invalidMapping(
      subject,
      `was compiled as a class field, which breaks ${lost}.`,
      'Set "useDefineForClassFields": false in tsconfig.json.',
    );
  }
}

function selectFamily(model: EntityModel): void {
  const lineage: EntityModel[] = [];
  for (let above = model.parent; above; above = above.parent) lineage.unshift(above);

  const tables = new Set([...lineage, ...model.family].map(({ table }) => table));
  tables.delete(model.table);
  model.joinedTables = [...tables];

  // With a table per subclass, a row's class shows in which of the tables below have a row for it.
  const below = model.family.filter(({ table }) => table !== model.table);
  const marks = model.discriminator ? [model.discriminator.column] : below.flatMap(({ table }) => table.primaryKey);
  model.selection = [...new Set<Column>([...model.family.flatMap(({ columns }) => columns), ...marks])];
}

function addUnique(draft: Draft, model: EntityModel, name: string, scope: readonly string[]): void {
  const columns = [name, ...scope].map((part) => {
    const property = model.property(part);
    if ((property.kind === 'value' || property.kind === 'toOne') && !property.column.formula) return property.column;
    throw invalidMapping(`${model.name}.${name}`, `cannot be unique with "${part}", which has no single column.`);
  });

  // An index cannot span the tables of a class and its parent; validation still checks.
  if (columns.some(({ table }) => table !== columns[0]?.table)) return;
  model.uniques.set(draft.tables.addIndex(columns, { unique: true }), name);
}
