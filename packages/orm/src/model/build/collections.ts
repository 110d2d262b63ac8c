import { didYouMean, isPlainObject, snakeCase } from '@sangreal/core';
import type { LogicalType, PropertyDescription } from '@sangreal/validation';
import { columnSize } from '../column-limits';
import type { Column, Table } from '../columns';
import type { EntityModel } from '../entity-model';
import type { CollectionProperty, ToManyProperty } from '../properties';
import { cascadeOf } from './cascade';
import { basicsOf, mappedProperties, type Draft } from './draft';
import { columnLike, referencedColumn } from './identity';
import { checkOptions, checkOptionValues, invalidMapping, type OptionKinds } from './mapping-errors';
import type { ColumnSpec } from './tables';
import { findBackReference, targetOf } from './to-one';

type Shape = CollectionProperty['shape'];
type Storage = Pick<CollectionProperty, 'shape' | 'table' | 'ownerColumn' | 'indexColumn'>;

const OPTIONS: OptionKinds = {
  mappedBy: ['string'],
  list: ['boolean'],
  map: ['boolean'],
  indexColumn: ['string'],
  joinTable: ['string', 'object'],
  sort: ['string', 'object'],
};
const JOIN_TABLE: OptionKinds = { name: ['string'], key: ['string'], column: ['string'] };
const UNINDEXABLE: readonly LogicalType[] = ['text', 'json', 'binary'];

/** Maps a `@HasMany`, or the owning side of a `@ManyToMany`. */
export function mapCollection(draft: Draft, owner: EntityModel, description: PropertyDescription): CollectionProperty {
  const { name, type, options } = description;
  const subject = `${owner.name}.${name}`;
  const basics = basicsOf(owner, description);

  if (type) {
    const element = { ...columnSize(type), name: snakeCase(name), nullable: false };
    return { ...basics, kind: 'values', type, ...joinTableFor(draft, owner, description, element) };
  }

  const target = targetOf(draft, subject, description);
  const manyToMany = description.kind.name === 'manyToMany';
  const inverse = manyToMany ? undefined : findBackReference(draft, owner, target, description);
  const cascade = cascadeOf(subject, options.cascade, { save: true, delete: inverse?.belongsTo ?? false });
  const common = { ...basics, kind: 'toMany', target, cascade, manyToMany, owning: true, inverse, sort: [] } as const;

  if (inverse) {
    const { table } = inverse.column;
    const shape = shapeOf(subject, description);
    const indexColumn = indexColumnFor(draft, subject, table, description, true);

    // A member that is saved alone takes the next position, which is otherwise found by reading all of the others.
    if (indexColumn && shape === 'list') draft.tables.addIndex([inverse.column, indexColumn], { implied: true });

    const property = { ...common, shape, table, ownerColumn: inverse.column, elementColumn: undefined, indexColumn };
    return Object.assign(inverse, { inverse: property }).inverse;
  }

  const key = referencedColumn(subject, target);
  const elementName = `${snakeCase(target === owner ? name : target.name)}_id`;
  const storage = joinTableFor(draft, owner, description, columnLike(key, elementName, false));
  draft.tables.addForeignKey(subject, storage.elementColumn, key);
  draft.tables.indexForeignKey(storage.elementColumn);

  if (manyToMany) refuseTwoOwners(draft, owner, target, description);
  return { ...common, ...storage };
}

/** Maps the side of a `@ManyToMany` that says `mappedBy`. It reads the owner's table the other way round. */
export function mapInverseSide(draft: Draft, owner: EntityModel, description: PropertyDescription): ToManyProperty {
  const { name, options } = description;
  const subject = `${owner.name}.${name}`;
  const target = targetOf(draft, subject, description);

  const candidates = mappedProperties(draft, target).filter(
    (other): other is ToManyProperty =>
      other.kind === 'toMany' &&
      other.manyToMany &&
      other.owning &&
      !other.inverse &&
      other.target.family.includes(owner),
  );
  const inverse = candidates.find((other) => other.name === options.mappedBy);

  if (!inverse) {
    const problem = `is mapped by "${options.mappedBy}", which is no @ManyToMany that ${target.name} owns.`;
    const guess = didYouMean(
      String(options.mappedBy),
      candidates.map((other) => other.name),
    );
    throw invalidMapping(subject, problem, guess ?? 'Only one of the two sides says "mappedBy".');
  }
  if (shapeOf(subject, description) !== 'set' || options.joinTable || inverse.shape === 'map') {
    throw invalidMapping(
      subject,
      'is the other side of a many-to-many, so it is a plain set, and its owner is no map.',
    );
  }

  const property: ToManyProperty = {
    ...inverse,
    ...basicsOf(owner, description),
    target,
    inverse,
    owning: false,
    shape: 'set',
    cascade: cascadeOf(subject, options.cascade, {}),
    ownerColumn: inverse.elementColumn as Column,
    elementColumn: inverse.ownerColumn,
    indexColumn: undefined,
  };
  return Object.assign(inverse, { inverse: property }).inverse;
}

export function isInverseSide({ kind, options: { mappedBy } }: PropertyDescription): boolean {
  return kind.name === 'manyToMany' && mappedBy !== undefined && mappedBy !== 'none';
}

// Choosing an owner by some rule would rename the table, and so hide its rows, when the second side is added.
function refuseTwoOwners(
  draft: Draft,
  owner: EntityModel,
  target: EntityModel,
  description: PropertyDescription,
): void {
  const isUnpaired = (model: EntityModel, side: PropertyDescription, other: EntityModel): boolean =>
    side.kind.name === 'manyToMany' &&
    side.target === other.type &&
    side.options.mappedBy === undefined &&
    !draft.declared.get(other)?.some(({ options, target }) => options.mappedBy === side.name && target === model.type);

  const rival = draft.declared.get(target)?.find((side) => isUnpaired(target, side, owner));
  if (!rival || target === owner || !isUnpaired(owner, description, target)) return;

  throw invalidMapping(
    `${owner.name}.${description.name}`,
    `and ${target.name}.${rival.name} both own a many-to-many.`,
    `On the side that does not own it, add "mappedBy", such as { mappedBy: '${description.name}' } on ${target.name}.${rival.name}; or 'none' if they are unrelated.`,
  );
}

function joinTableFor(
  draft: Draft,
  owner: EntityModel,
  description: PropertyDescription,
  element: ColumnSpec,
): Storage & { elementColumn: Column } {
  const { tables } = draft;
  const { joinTable } = description.options;
  const subject = `${owner.name}.${description.name}`;
  const shape = shapeOf(subject, description);

  if (isPlainObject(joinTable)) checkOptions(`${subject}.joinTable`, joinTable, JOIN_TABLE);
  const names = (isPlainObject(joinTable) ? joinTable : { name: joinTable }) as Record<string, string | undefined>;

  const ownerName = snakeCase(owner.name);
  const tableName = names.name ?? `${owner.mapping.table ?? ownerName}_${snakeCase(description.name)}`;
  const table = tables.create(subject, tableName, { entity: undefined, managed: owner.table.managed });

  const key = referencedColumn(subject, owner);
  const ownerColumn = tables.addColumn(subject, table, columnLike(key, names.key ?? `${ownerName}_id`, false));
  const elementColumn = tables.addColumn(subject, table, { ...element, name: names.column ?? element.name });
  const indexColumn = indexColumnFor(draft, subject, table, description, false);

  if (indexColumn || !UNINDEXABLE.includes(element.type))
    table.primaryKey.push(ownerColumn, indexColumn ?? elementColumn);
  tables.addForeignKey(subject, ownerColumn, key);
  tables.indexForeignKey(ownerColumn);
  return { shape, table, ownerColumn, elementColumn, indexColumn };
}

function indexColumnFor(
  draft: Draft,
  subject: string,
  table: Table,
  description: PropertyDescription,
  nullable: boolean,
): Column | undefined {
  const shape = shapeOf(subject, description);
  if (shape === 'set') return undefined;

  const name = (description.options.indexColumn as string | undefined) ?? `${snakeCase(description.name)}_idx`;
  return draft.tables.addColumn(subject, table, { ...columnSize(shape === 'list' ? 'int' : 'string'), name, nullable });
}

function shapeOf(subject: string, { options, declaredType, type }: PropertyDescription): Shape {
  checkOptionValues(subject, options, OPTIONS);

  const isMap = options.map ?? (declaredType?.kind === 'reference' && declaredType.name === 'ManyMap');
  const shape = isMap ? 'map' : options.list ? 'list' : 'set';

  if (isMap && options.list) throw invalidMapping(subject, 'cannot be both a list and a map.');
  if (options.sort !== undefined && (shape !== 'set' || type)) {
    throw invalidMapping(subject, 'has a "sort", which suits only a set of domain objects.');
  }
  if (shape === 'set' && type === 'json')
    throw invalidMapping(subject, 'is a set of JSON, which has no equality.', 'Add "list: true".');
  return shape;
}
