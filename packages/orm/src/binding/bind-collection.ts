import { isPlainObject } from '@sangreal/core';
import { asFormsSendIt, MISMATCH, type FieldBinding } from '@sangreal/validation';
import { handleOf } from '../associations/accessors';
import { identityOf } from '../associations/member-changes';
import { isMapKey, type Members } from '../associations/members';
import type { CollectionProperty, ToManyProperty, ValuesProperty } from '../model/properties';
import { Orm } from '../orm';
import { create } from '../persistence/create';
import { sessionFor } from '../persistence/entity-state';
import { idKey } from '../persistence/ids';
import { canRelease, defer, whenLoaded, withoutBackReference } from './bind-to-one';
import { mentionIn, rowsWithIds, type Mention } from './references';

/** An element of the request, with its index or its key. */
type Element = readonly [place: number | string, raw: unknown];

export function bindCollection(field: FieldBinding): void {
  const handle = handleOf(field.target, field.property.name) as Members;
  const property = handle.property as CollectionProperty;

  const elements = property.shape === 'map' ? keyedElements(field, property) : field.entries();
  if (!elements) return field.reject();
  if (property.kind === 'values') {
    // Only the stored texts can tell whether these spaces and line breaks are new.
    const bind = (): void => bindValues(field, handle, property, elements);
    const mayBeUntouched = elements.some(([, raw]) => typeof raw === 'string' && /^\s|\s$|\r\n/.test(raw));
    return mayBeUntouched ? whenLoaded(field, handle, bind) : bind();
  }

  const mentions = elements.map(([place, raw]) => ({ place, ...mentionIn(field, property.target, raw) }));
  if (mentions.some(({ id }) => id === MISMATCH)) return field.reject();

  if (property.cascade.delete && mentions.some(({ fields }) => fields)) {
    return whenLoaded(field, handle, () => editMembers(field, handle, property, mentions));
  }

  if (!field.allows('id')) return;
  if (mentions.some(({ id }) => id === undefined)) return field.reject();

  const ids = mentions.map(({ id }) => id).filter((id) => id !== null);
  const load = async (): Promise<object[] | undefined> => {
    const rows = await rowsWithIds(property.target, ids, sessionFor(handle.owner, Orm.current()));
    await handle.ensureLoaded();
    return rows;
  };
  defer(field, handle, load, (rows) => chooseMembers(field, handle, property, mentions, rows));
}

function keyedElements(field: FieldBinding, { kind }: CollectionProperty): Element[] | undefined {
  const value = field.value === '' || field.value === null ? {} : field.value;

  // A plain value has no fields, so a dot is a part of its key.
  const source = kind === 'values' && isPlainObject(value) ? value : field.fieldsOf(value);
  return source && Object.keys(source).every(isMapKey) ? Object.entries(source) : undefined;
}

/** A set or list is replaced. A map changes only the keys that are named, and an empty value removes one. */
function bindValues(
  field: FieldBinding,
  handle: Members,
  { type, shape }: ValuesProperty,
  elements: readonly Element[],
): void {
  const texts = handle.loaded
    ? handle.entries.map(({ member }) => member).filter((one) => typeof one === 'string')
    : [];
  const held = new Map(texts.flatMap((text) => [[asFormsSendIt(text), text] as const, [text, text] as const]));
  const values = elements
    .map(([, raw]) => held.get(raw as string) ?? field.parse(type, raw))
    .map((value) => (value === '' ? null : value));
  if (values.includes(MISMATCH)) return field.reject();

  if (shape !== 'map' || elements.length === 0)
    return handle.set(shape === 'map' ? {} : values.filter((value) => value !== null));
  elements.forEach(([key], index) => (values[index] === null ? handle.delete(key) : handle.put(key, values[index])));
}

/**
 * Elements with fields edit and add owned members, and never remove one. An element names its member by id, by its key
 * in a map or, when the request has no ids at all, by its position.
 */
function editMembers(
  field: FieldBinding,
  handle: Members,
  property: ToManyProperty,
  mentions: readonly (Mention & { place: Element[0] })[],
): void {
  const { target, shape } = property;
  const { entries } = handle;
  const byId = new Map(entries.map(({ member }) => [identityOf(property, member), member as object]));
  const byPlace = new Map(entries.map(({ member, key }, index) => [shape === 'map' ? key : index, member as object]));
  const positional = shape === 'map' || mentions.every(({ id }) => id === undefined);

  const members = mentions.map(({ id, place }) =>
    id != null ? byId.get(idKey(target, id)) : positional ? byPlace.get(place) : undefined,
  );
  if (mentions.some(({ id }, index) => id != null && !members[index])) return field.reject('notFound');
  if (target.abstract && members.includes(undefined)) return field.reject();

  const places = new Map([...byPlace].map(([place, member]) => [member, place]));
  mentions.forEach(({ place, fields }, index) => {
    if (!fields) return;

    const member = members[index] ?? create(target.type);
    if (!members[index]) {
      if (shape === 'map') handle.put(place, member);
      else handle.add(member);
      places.set(member, shape === 'map' ? place : places.size);
    }
    field.bindInto(member, withoutBackReference(property, fields), `[${String(places.get(member))}]`);
  });
}

/** Elements that are only ids say who the members are. No row is taken from another owner. */
function chooseMembers(
  field: FieldBinding,
  handle: Members,
  property: ToManyProperty,
  mentions: readonly (Mention & { place: Element[0] })[],
  rows: readonly object[] | undefined,
): void {
  const chosen = mentions.filter(({ id }) => id !== null);
  const current = new Map(handle.objects.map((member) => [identityOf(property, member), member]));

  // A join table does not say whose a row is, so one that would be deleted with this object cannot be adopted.
  const isFree = (row: object): boolean =>
    property.elementColumn
      ? !property.cascade.delete
      : handle.backOf(row)?.foreignKey === null || !!handle.backOf(row)?.pointsAt(handle.owner);
  if (!rows?.every((row) => current.has(identityOf(property, row)) || isFree(row))) return field.reject('notFound');

  const members = rows.map((row) => current.get(identityOf(property, row)) ?? row);
  const wanted = new Map(property.shape === 'map' && mentions.length > 0 ? (handle.value as Map<unknown, object>) : []);
  for (const { place } of mentions) wanted.delete(place);
  chosen.forEach(({ place }, index) => wanted.set(place, members[index] as object));

  const kept = new Set(wanted.values());
  if (property.shape === 'map' && !property.elementColumn && kept.size < wanted.size) return field.reject();
  if (!canRelease(property) && [...current.values()].some((member) => !kept.has(member))) return field.reject('orphan');
  handle.set(property.shape === 'map' ? wanted : members);
}
