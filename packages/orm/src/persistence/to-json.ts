import { injectionsOf, type Class } from '@sangreal/core';
import { Decimal, propertiesOf } from '@sangreal/validation';
import type { PersistentProperty } from '../model/properties';
import { currentValue, UNSAVED } from './dirty';
import { layoutOf } from './entity-state';
import type { Layout } from './layout';

type Json = Record<string, unknown>;
type Field = readonly [name: string, read: (object: Json) => unknown];

const plans = new WeakMap<Layout, readonly Field[]>();

/** The values of an object's own row, with a to-one as `{ id }`. Secrets and collections are left out. */
export function toJson(object: object): Json {
  const layout = layoutOf(object);

  let fields = plans.get(layout);
  if (!fields) plans.set(layout, (fields = planFields(layout, layout.model.type, layout.model.properties)));
  return readFields(object as Json, fields);
}

/** An object's own fields, for a log or a console. It needs no application. */
export function withoutSecrets(object: object): Json {
  const properties = new Map(propertiesOf(object.constructor as Class).map((property) => [property.name, property]));
  const beans = injectionsOf(object.constructor as Class).map(({ property }) => property);

  const fields = Object.entries(object).flatMap(([name, value]: [string, unknown]) => {
    const property = properties.get(name);
    if (beans.includes(name) || (property?.secret ?? /password/i.test(name))) return [];
    return [[name, property?.kind.name === 'embedded' && value ? withoutSecrets(value) : value]];
  });
  return Object.fromEntries(fields) as Json;
}

function readFields(object: Json, fields: readonly Field[]): Json {
  const json: Json = {};
  for (const [name, read] of fields) json[name] = read(object);
  return json;
}

function planFields(layout: Layout, type: Class, properties: ReadonlyMap<string, PersistentProperty>): Field[] {
  // A subclass can make a secret of what it inherits.
  const secrets = propertiesOf(type).flatMap(({ name, secret }) => (secret ? name : []));

  return [...properties.values()].flatMap((property): Field[] => {
    const { name } = property;
    if (secrets.includes(name)) return [];

    if (property.kind === 'value') return [[name, (object) => plainValue(object[name], property.column.scale)]];

    if (property.kind === 'embedded') {
      const inner = planFields(layout, property.type, property.properties);
      return [[name, (object) => (object[name] ? readFields(object[name] as Json, inner) : null)]];
    }

    if (property.kind !== 'toOne') return [];
    const slot = layout.slotOf(property.column);
    return [[name, (object) => reference(currentValue(object, slot))]];
  });
}

function reference(id: unknown): Json | null {
  return id === null ? null : { id: id === UNSAVED ? null : plainValue(id, undefined) };
}

/** What a JSON number cannot hold exactly becomes text. */
function plainValue(value: unknown, scale: number | undefined): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value ?? null;

  if (Buffer.isBuffer(value)) return value.toString('base64');
  return scale !== undefined && Decimal.isDecimal(value)
    ? value.toFixed(Math.max(scale, value.decimalPlaces()))
    : value;
}
