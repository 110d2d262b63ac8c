import { didYouMean, snakeCase } from '@sangreal/core';
import type { PropertyDescription } from '@sangreal/validation';
import type { EntityModel } from '../entity-model';
import type { HasOneProperty, ToOneProperty } from '../properties';
import { cascadeOf } from './cascade';
import { basicsOf, mappedProperties, sharesTable, type Draft } from './draft';
import { columnLike, referencedColumn } from './identity';
import { checkOptionValues, invalidMapping } from './mapping-errors';
import { COLUMN_OPTION_KINDS } from './values';

export function targetOf(draft: Draft, subject: string, { target }: PropertyDescription): EntityModel {
  const model = target && draft.models.get(target);
  if (model) return model;

  const hint = `Make it extend Domain. For plain values, name their type: @HasMany('string').`;
  throw invalidMapping(subject, `refers to ${target?.name}, which is not a domain class.`, hint);
}

export function mapToOne(draft: Draft, owner: EntityModel, description: PropertyDescription): ToOneProperty {
  const { name, options, nullable } = description;
  const subject = `${owner.name}.${name}`;
  checkOptionValues(subject, options, COLUMN_OPTION_KINDS);

  const target = targetOf(draft, subject, description);
  const key = referencedColumn(subject, target);
  const columnName = (options.column as string | undefined) ?? `${snakeCase(name)}_id`;
  const column = draft.tables.addColumn(
    subject,
    owner.table,
    columnLike(key, columnName, nullable || sharesTable(owner)),
    owner,
  );

  draft.tables.addForeignKey(subject, column, key);
  if (options.index)
    draft.tables.addIndex([column], { name: options.index === true ? undefined : String(options.index) });

  return {
    ...basicsOf(owner, description),
    kind: 'toOne',
    target,
    column,
    belongsTo: description.kind.name === 'belongsTo',
    cascade: cascadeOf(subject, options.cascade, {}),
    inverse: undefined,
  };
}

export function mapHasOne(draft: Draft, owner: EntityModel, description: PropertyDescription): HasOneProperty {
  const subject = `${owner.name}.${description.name}`;
  const target = targetOf(draft, subject, description);
  const inverse = findBackReference(draft, owner, target, description);

  if (!inverse) {
    const hint = `Add @BelongsTo(() => ${owner.name}) to ${target.name}, or use @Reference to keep the key here.`;
    throw invalidMapping(subject, `needs a property of ${target.name} that points back.`, hint);
  }

  const cascade = cascadeOf(subject, description.options.cascade, { save: true, delete: inverse.belongsTo });
  const property: HasOneProperty = { ...basicsOf(owner, description), kind: 'hasOne', target, cascade, inverse };

  Object.assign(inverse, { inverse: property });
  inverse.owner.uniques.set(draft.tables.addIndex([inverse.column], { unique: true }), inverse.name);
  return property;
}

/** The target's to-one that holds the owner: the one that `mappedBy` names, else the only one that can. */
export function findBackReference(
  draft: Draft,
  owner: EntityModel,
  target: EntityModel,
  { name, options }: PropertyDescription,
): ToOneProperty | undefined {
  const subject = `${owner.name}.${name}`;
  const { mappedBy, joinTable } = options;
  if (mappedBy === 'none' || (joinTable && mappedBy === undefined)) return undefined;

  const pointing = mappedProperties(draft, target).filter(
    (property): property is ToOneProperty => property.kind === 'toOne' && property.target.family.includes(owner),
  );
  const names = pointing.map((property) => property.name);

  if (mappedBy !== undefined) {
    const named = pointing.find((property) => property.name === mappedBy);
    if (named && !named.inverse) return named;

    const problem = named ? `${named.inverse?.name} already uses` : `is no to-one from ${target.name} to ${owner.name}`;
    throw invalidMapping(
      subject,
      `is mapped by "${mappedBy}", which ${problem}.`,
      named ? undefined : didYouMean(String(mappedBy), names),
    );
  }

  const free = pointing.filter(({ inverse }) => !inverse || inverse.description?.options.mappedBy === undefined);
  const owned = free.filter(({ belongsTo }) => belongsTo);
  const [only, another] = owned.length > 0 ? owned : free;
  if (!another && !only?.inverse) return only;

  const problem = another
    ? `could be the other side of ${names.join(' or ')}`
    : `and ${only?.inverse?.name} could both be the other side of ${only?.name}`;
  throw invalidMapping(
    subject,
    `${problem} in ${target.name}.`,
    `Say which with "mappedBy", or write "mappedBy: 'none'".`,
  );
}
