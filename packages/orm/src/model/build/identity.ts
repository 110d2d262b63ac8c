import { didYouMean, snakeCase } from '@sangreal/core';
import { LOGICAL_TYPES, type LogicalType, type PropertyDescription } from '@sangreal/validation';
import { checkChoice } from '../../connection/settings';
import { columnSize } from '../column-limits';
import type { Column } from '../columns';
import type { EntityModel, IdModel } from '../entity-model';
import type { ValueProperty } from '../properties';
import { mappedProperties, type Draft } from './draft';
import { invalidMapping } from './mapping-errors';
import type { ColumnSpec } from './tables';

const ID_TYPES: Record<string, readonly LogicalType[]> = {
  identity: ['int', 'bigint'],
  uuid: ['uuid', 'string'],
  assigned: LOGICAL_TYPES.filter((type) => !['text', 'json', 'binary', 'float', 'boolean'].includes(type)),
};

/** Gives a class its table and, unless they are inherited, its `id` and `version`. Parents come first. */
export function mapIdentity(draft: Draft, model: EntityModel): void {
  const { parent, mapping, name } = model;

  if (parent && mapping.tablePerHierarchy !== false) model.table = parent.table;
  else {
    const table = { entity: name, managed: mapping.managed !== false };
    model.table = draft.tables.create(name, mapping.table ?? snakeCase(name), table);
  }

  if (parent) inheritIdentity(draft, model, parent);
  else {
    if (!mapping.id?.composite) mapId(draft, model);
    if (mapping.version !== false) mapVersion(draft, model);
  }
  if (mapping.tablePerHierarchy !== false) mapDiscriminator(draft, model);
}

/** A composite id is made of other properties, so it waits until they are mapped. */
export function mapCompositeId(draft: Draft, model: EntityModel): void {
  const names = model.mapping.id?.composite;
  if (!names) return;
  if (model.parent) return void (model.id = model.parent.id);

  const subject = `${model.name}.mapping.id`;
  if (!Array.isArray(names) || names.length < 2)
    throw invalidMapping(subject, 'needs at least two properties in "composite".');

  const properties = mappedProperties(draft, model);
  const parts = names.map((name: string) => {
    const part = properties.find((property) => property.name === name);
    if ((part?.kind === 'value' || part?.kind === 'toOne') && !part.nullable && !part.column.formula) return part;

    const hint = part
      ? undefined
      : didYouMean(
          name,
          properties.map((property) => property.name),
        );
    throw invalidMapping(subject, `names "${name}", which is not a required value or to-one of the class.`, hint);
  });

  model.id = { generator: 'composite', parts };
  model.table.primaryKey.push(...parts.map(({ column }) => column));
}

/** The column that other tables refer to. */
export function referencedColumn(subject: string, model: EntityModel): Column {
  if (!model.mapping.id?.composite) return model.table.primaryKey[0] as Column;

  throw invalidMapping(
    subject,
    `would have to store the composite id of ${model.name}.`,
    `Give ${model.name} a plain id, and make the properties unique together instead.`,
  );
}

/** A column that can hold the values of another. */
export function columnLike(
  { type, length, precision, scale, wide }: Column,
  name: string,
  nullable: boolean,
): ColumnSpec {
  return { name, type, length, precision, scale, wide, nullable };
}

function inheritIdentity(draft: Draft, model: EntityModel, parent: EntityModel): void {
  model.id = parent.id;
  model.version = parent.version;
  if (model.table === parent.table) return;

  const key = referencedColumn(model.name, parent);
  const column = draft.tables.addColumn(`${model.name}.id`, model.table, columnLike(key, key.name, false));
  model.table.primaryKey.push(column);
  draft.tables.addForeignKey(model.name, column, key);
}

function mapId(draft: Draft, model: EntityModel): void {
  const { generator = 'identity', column, type: given } = model.mapping.id ?? {};
  const description = declaredAs(draft, model, 'id');
  const subject = `${model.name}.mapping.id`;
  checkChoice(`${subject}.generator`, generator, Object.keys(ID_TYPES), 'E_INVALID_MAPPING');

  const type = (given ?? (generator === 'uuid' ? 'uuid' : (description?.type ?? 'int'))) as LogicalType;
  const types = ID_TYPES[generator] ?? [];
  if (!types.includes(type)) {
    const hint = `Use one of ${types.join(', ')}, or another generator, such as "assigned".`;
    throw invalidMapping(subject, `cannot be of the type ${type} with the generator "${generator}".`, hint);
  }

  const property = addValue(draft, model, 'id', {
    ...columnSize(type, description?.constraints),
    name: column ?? (description?.options.column as string | undefined) ?? 'id',
    nullable: false,
    identity: generator === 'identity',
    // Failed inserts use up numbers too, so a busy table would run out of 32 bits.
    wide: generator === 'identity' && given === undefined && !description,
  });
  model.id = { generator: generator as IdModel['generator'], parts: [property] };
  model.table.primaryKey.push(property.column);
}

function mapVersion(draft: Draft, model: EntityModel): void {
  const { version } = model.mapping;
  const description = declaredAs(draft, model, 'version');
  if (description && description.type !== 'int') {
    const hint = 'Rename the property, or set "version: false" in the mapping.';
    throw invalidMapping(`${model.name}.version`, 'has the name of the counter for optimistic locking.', hint);
  }

  const name =
    typeof version === 'string' ? version : ((description?.options.column as string | undefined) ?? 'version');
  model.version = addValue(draft, model, 'version', { name, type: 'int', nullable: false, initial: 0 });
}

function mapDiscriminator(draft: Draft, model: EntityModel): void {
  const { root, name, mapping } = model;
  const given = typeof mapping.discriminator === 'object' ? mapping.discriminator : { value: mapping.discriminator };
  if (root.family.length === 1 && !root.abstract && mapping.discriminator === undefined) return;

  const value = given.value ?? name;
  const twin = root.family.find(({ discriminator }) => discriminator?.value === value);
  if (twin) throw invalidMapping(name, `and ${twin.name} have the same discriminator, "${value}".`);

  const inherited = root.discriminator?.column;
  if (inherited && given.column)
    throw invalidMapping(name, `names the discriminator's column.`, `Do that on ${root.name}.`);

  const numbered = root.family.some((member) => typeof declaredValue(member) === 'number');
  if (numbered && typeof value !== 'number' && !model.abstract) {
    throw invalidMapping(name, 'needs a number as its discriminator, like the other classes of its hierarchy.');
  }

  const spec = { ...columnSize(numbered ? 'int' : 'string'), name: given.column ?? 'class', nullable: false };
  const column =
    inherited ??
    draft.tables.addColumn(`The discriminator of ${name}`, model.table, {
      ...spec,
      initial: model.abstract ? undefined : value,
    });

  // No row is of an abstract class, but a query may still bind its value, which must suit the column.
  model.discriminator = {
    column,
    value: numbered && typeof value !== 'number' ? -1 - root.family.indexOf(model) : value,
  };
}

function declaredValue({ mapping: { discriminator } }: EntityModel): unknown {
  return typeof discriminator === 'object' ? discriminator.value : discriminator;
}

function declaredAs(draft: Draft, model: EntityModel, name: string): PropertyDescription | undefined {
  return draft.declared.get(model)?.find((description) => description.name === name);
}

function addValue(draft: Draft, owner: EntityModel, name: string, spec: ColumnSpec): ValueProperty {
  const column = draft.tables.addColumn(`${owner.name}.${name}`, owner.table, spec);
  const description = declaredAs(draft, owner, name);
  const property: ValueProperty = {
    kind: 'value',
    name,
    owner,
    nullable: false,
    secret: false,
    description,
    type: spec.type,
    column,
  };

  draft.mapped.get(owner)?.set(name, property);
  return property;
}
