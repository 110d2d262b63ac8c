import { isEmptyForm, MISMATCH, type FieldBinding } from '@sangreal/validation';
import { handleOf } from '../associations/accessors';
import type { Handle } from '../associations/handle';
import type { Members } from '../associations/members';
import type { ToOne } from '../associations/to-one';
import { backReferenceOf, type Association } from '../model/properties';
import { Orm } from '../orm';
import { create } from '../persistence/create';
import { sessionFor, stateOf } from '../persistence/entity-state';
import { idKey } from '../persistence/ids';
import { mentionIn, rowsWithIds, type Mention, type Source } from './references';

/** `artist=5` or `artist.id=5`. Other fields are bound only into an object that this one owns. */
export function bindToOne(field: FieldBinding): void {
  const handle = handleOf(field.target, field.property.name) as ToOne;
  const { target, cascade } = handle.property;
  const mention = mentionIn(field, target, field.value);
  const { id } = mention;

  if (id === MISMATCH) return field.reject();
  if (cascade.delete) return whenLoaded(field, handle, () => bindOwned(field, handle, mention));
  if (id === undefined || !field.allows('id')) return;
  if (id === null || (handle.pointsAtId(id) && !handle.isBinding)) return handle.set(id);

  const session = sessionFor(field.target, Orm.current());
  const known = session.find(target, id);
  if (known) return handle.set(known);

  // The id shows at once, and is taken back if its row turns out to be missing.
  const before = handle.target ?? handle.key;
  handle.set(id);

  const load = (): Promise<object[] | undefined> => rowsWithIds(target, [id], session);
  defer(field, handle, load, (rows) => {
    handle.set(rows?.[0] ?? before);
    if (!rows) field.reject('notFound');
  });
}

export function bindHasOne(field: FieldBinding): void {
  const handle = handleOf(field.target, field.property.name) as Members;
  const property = handle.property as Association & { kind: 'hasOne' };
  const mention = mentionIn(field, property.target, field.value);

  if (mention.id === MISMATCH) return field.reject();
  whenLoaded(field, handle, () => bindOwned(field, handle, mention));
}

/** An id can only name the object that is already there: any other may be someone else's. */
function bindOwned(field: FieldBinding, handle: Handle, { id, fields }: Mention): void {
  const property = handle.property as Exclude<Association, { kind: 'values' }>;
  const { target, cascade } = property;
  const current = handle.value as object | null;

  const isCurrent = current !== null && id != null && idKey(target, stateOf(current).id) === idKey(target, id);
  if (id != null && !isCurrent) return field.reject('notFound');

  if (!fields || (!current && property.nullable && isEmptyForm(fields))) {
    if (id !== null || !current || field.partial) return;
    return canRelease(property) ? handle.set(null) : field.reject('orphan');
  }
  if (!cascade.delete || (!current && target.abstract)) return;

  const child = current ?? create(target.type);
  if (!current) handle.set(child);
  field.bindInto(child, withoutBackReference(property, fields));
}

/** Whether a member can leave without breaking a constraint of its own. */
export function canRelease(property: Exclude<Association, { kind: 'values' }>): boolean {
  return property.cascade.orphans || (backReferenceOf(property)?.nullable ?? true);
}

/** A request must not move a child to another owner from inside its present one. */
export function withoutBackReference(property: Association, fields: Source): Source {
  const name = backReferenceOf(property)?.name;
  return Object.fromEntries(Object.entries(fields).filter(([key]) => key !== name && key !== `_${name}`));
}

export function whenLoaded(field: FieldBinding, handle: Handle, work: () => void): void {
  if (handle.loaded && !handle.isBinding) return work();
  defer(field, handle, () => handle.ensureLoaded(), work);
}

/** Loads at the next validation, and then binds. What the program has changed in between still comes after that. */
export function defer<T>(field: FieldBinding, handle: Handle, load: () => Promise<T>, bind: (loaded: T) => void): void {
  const inPlace = handle.reserve();

  field.defer(async () => {
    const loaded = await load();
    inPlace(() => bind(loaded));
  });
}
