import type { Class } from '@sangreal/core';
import { MISMATCH, type FieldBinding, type PropertyKind } from '@sangreal/validation';
import type { EntityModel } from '../model/entity-model';
import { Orm } from '../orm';
import { stateOf } from '../persistence/entity-state';
import { idKey, toId } from '../persistence/ids';
import type { Session } from '../persistence/session';
import { loadByIds } from '../query/run/load';

export type Source = Readonly<Record<string, unknown>>;

/** What a request says of one related object. */
export interface Mention {
  /** The id; null for none, undefined when the request gave none, or `MISMATCH` when no row can have it. */
  readonly id: unknown;
  /** Its other fields, if the request has any. */
  readonly fields: Source | undefined;
}

/** Reads `5`, `{ id: 5 }`, `{ id: 5, title: 'x' }` or `{ title: 'x' }`. */
export function mentionIn(field: FieldBinding, model: EntityModel, raw: unknown): Mention {
  const source = field.fieldsOf(raw);
  if (!source) return { id: idIn(model, raw), fields: undefined };

  const { id, ...fields } = source;
  const given = id !== undefined && field.allows('id');
  return { id: given ? idIn(model, id) : undefined, fields: Object.keys(fields).length > 0 ? fields : undefined };
}

function idIn(model: EntityModel, raw: unknown): unknown {
  const single: unknown = Array.isArray(raw) && new Set(raw).size === 1 ? raw[0] : raw;
  const value = typeof single === 'string' ? single.trim() : single;
  return value === null || value === '' || value === 'null' ? null : (toId(model, value) ?? MISMATCH);
}

/** The rows with these ids, in their order; nothing unless all of them exist. */
export async function rowsWithIds(
  model: EntityModel,
  ids: readonly unknown[],
  session: Session,
): Promise<object[] | undefined> {
  const missing = ids.filter((id) => !session.find(model, id));
  const loaded = missing.length > 0 ? await loadByIds(model, missing, { session }) : [];
  const found = new Map(loaded.map((object) => [idKey(model, stateOf(object).id), object]));

  const rows = ids.map((id) => found.get(idKey(model, id)) ?? session.find(model, id));
  return rows.includes(undefined) ? undefined : (rows as object[]);
}

/** Binds a field of a command to domain objects, by their ids alone. */
function bindByIds(field: FieldBinding, raws: readonly unknown[], assign: (rows: object[]) => void): void {
  const orm = Orm.current();
  const model = orm.model(field.property.target as Class);
  const ids = raws.map((raw) => mentionIn(field, model, raw).id).filter((id) => id !== null);

  if (ids.includes(MISMATCH)) return field.reject();
  if (ids.includes(undefined)) return field.property.kind.shape === 'many' ? field.reject() : undefined;
  if (ids.length === 0) return assign([]);

  const fields = field.target as Record<string, unknown>;
  const before = fields[field.property.name];

  field.defer(async () => {
    const rows = await rowsWithIds(model, ids, orm.session());
    if (!rows) field.reject('notFound');
    else if (fields[field.property.name] === before) assign(rows);
  });
}

/** A `@Property` of a command whose type is a domain class. */
export const DOMAIN_OBJECT_KIND: PropertyKind = {
  name: 'domainObject',
  shape: 'one',
  normalise: (value, { target }) => (value instanceof (target as Class) ? value : MISMATCH),
  bind: (field) => bindByIds(field, [field.value], ([row]) => field.assign(row ?? null)),
};

export const DOMAIN_OBJECTS_KIND: PropertyKind = {
  name: 'domainObjects',
  shape: 'many',
  normalise: (list, { target }) =>
    Array.isArray(list) && list.every((value) => value instanceof (target as Class)) ? list : MISMATCH,
  bind: (field) =>
    bindByIds(
      field,
      field.entries().map(([, raw]) => raw),
      (rows) => field.assign(rows),
    ),
};
