import { snakeCase, type Class } from '@sangreal/core';
import { convertValue, MISMATCH, propertiesOf, type LogicalType, type PropertyDescription } from '@sangreal/validation';
import { columnSize, LARGEST_SCALE, MOST_DIGITS } from '../column-limits';
import { isDomainClass } from '../domain-class';
import type { EntityModel } from '../entity-model';
import type { EmbeddedProperty, ValueProperty } from '../properties';
import { basicsOf, sharesTable, type Draft } from './draft';
import { checkOptionValues, invalidMapping, type OptionKinds } from './mapping-errors';

export const COLUMN_OPTION_KINDS: OptionKinds = {
  column: ['string'],
  index: ['boolean', 'string'],
  formula: ['string'],
  precision: ['number'],
  prefix: ['string'],
};

const JSON_ELEMENTS: readonly (LogicalType | undefined)[] = [
  'string',
  'text',
  'uuid',
  'date',
  'int',
  'float',
  'boolean',
];

/** What to write instead, by the kind of a `@Property` that no column can hold. */
const ADVICE: Record<string, string> = {
  domainObject: 'Use @Reference or @BelongsTo, with the type One<...>.',
  domainObjects: 'Use @HasMany or @ManyToMany, with the type Many<...>.',
  object: "Use @Embedded, or type: 'json'.",
  objects: "Make its class a domain class and use @HasMany, or use type: 'json'.",
  list: "Use @HasMany with the type of its values, as in @HasMany('decimal').",
  file: 'Declare it as a Buffer.',
};

/** Where in a class a value is: at the top, or inside embedded objects. */
export interface Place {
  readonly subject: string;
  readonly prefix: string;
  readonly optional: boolean;
  /** A new object, whose fields have their initial values. */
  readonly sample: object | undefined;
  readonly enclosing: readonly Class[];
}

export function mapValue(
  draft: Draft,
  owner: EntityModel,
  description: PropertyDescription,
  place: Place,
): ValueProperty | EmbeddedProperty {
  const { name, kind, options, constraints } = description;
  const subject = `${place.subject}.${name}`;
  const initial = (place.sample as Record<string, unknown> | undefined)?.[name];
  checkOptionValues(subject, options, COLUMN_OPTION_KINDS);

  if (kind.name === 'embedded')
    return mapEmbedded(draft, owner, description, { ...place, subject, sample: initial ?? undefined });

  // An array of plain values is one JSON column; @HasMany gives them a table.
  const isArray = kind.name === 'list' && JSON_ELEMENTS.includes(description.type);
  const type = isArray ? 'json' : kind.name === 'value' ? description.type : undefined;
  if (!type) throw invalidMapping(subject, 'cannot be stored in a column.', ADVICE[kind.name]);

  const size = columnSize(type, constraints, options.precision);
  const { precision = 1, scale = 0 } = size;
  if (
    !Number.isInteger(precision) ||
    precision < Math.max(scale, 1) ||
    precision > MOST_DIGITS ||
    scale > LARGEST_SCALE
  ) {
    const hint = `The precision is at least the scale and at most ${MOST_DIGITS}; the scale is at most ${LARGEST_SCALE}.`;
    throw invalidMapping(subject, 'has a precision or scale that a column cannot have.', hint);
  }
  if (options.formula !== undefined && (options.index || constraints.unique)) {
    throw invalidMapping(subject, 'is a formula, so it has no column to index.');
  }

  const converted = convertValue(type, initial);
  const spec = {
    ...size,
    name: place.prefix + ((options.column as string | undefined) ?? snakeCase(name)),
    nullable: description.nullable || place.optional || sharesTable(owner),
    formula: options.formula as string | undefined,
    initial: converted === MISMATCH ? undefined : converted,
  };

  const column = draft.tables.addColumn(subject, owner.table, spec, owner);
  if (options.index)
    draft.tables.addIndex([column], { name: options.index === true ? undefined : String(options.index) });
  return { ...basicsOf(owner, description), kind: 'value', type: size.type, column };
}

function mapEmbedded(
  draft: Draft,
  owner: EntityModel,
  description: PropertyDescription,
  outer: Place,
): EmbeddedProperty {
  const { name, nullable, options, constraints } = description;
  const type = description.target as Class;
  const inner = propertiesOf(type, draft.application);

  if (isDomainClass(type))
    throw invalidMapping(outer.subject, 'embeds a domain class.', 'Use @Reference, or a plain class.');
  if (inner.length === 0) throw invalidMapping(outer.subject, `embeds ${type.name}, which has no @Property.`);
  if (outer.enclosing.includes(type)) throw invalidMapping(outer.subject, `embeds ${type.name} in itself.`);
  if (constraints.unique) throw invalidMapping(outer.subject, 'is embedded, so it cannot be unique.');

  const place: Place = {
    ...outer,
    prefix: outer.prefix + ((options.prefix as string | undefined) ?? `${snakeCase(name)}_`),
    optional: outer.optional || nullable,
    enclosing: [...outer.enclosing, type],
  };
  const properties = new Map(inner.map((part) => [part.name, mapValue(draft, owner, part, place)]));
  return { ...basicsOf(owner, description), kind: 'embedded', type, properties };
}
