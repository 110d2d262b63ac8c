import type { CollectionProperty, HasOneProperty } from '../model/properties';
import { stateOf } from '../persistence/entity-state';
import { idKey } from '../persistence/ids';
import type { Reservation } from './handle';

export type MembersProperty = CollectionProperty | HasOneProperty;

/** A member, with its position in a list or its key in a map. */
export interface Entry {
  readonly member: unknown;
  readonly key?: unknown;
}

/** Changes are kept apart from what is stored, so that making one needs no query. */
export type Change =
  /** With `echo`, it only repeats what the other side of the association has written. */
  | ({ readonly action: 'add' | 'remove'; readonly echo?: boolean } & Entry)
  | { readonly action: 'removeKey'; readonly key: string }
  | { readonly action: 'clear' }
  | Reservation;

export function shapeOf(property: MembersProperty): CollectionProperty['shape'] {
  return property.kind === 'hasOne' ? 'set' : property.shape;
}

/** A value that is equal for equal plain values, and for objects of the same row. */
export function identityOf(property: MembersProperty, member: unknown): unknown {
  if (property.kind === 'values') {
    const stored = property.elementColumn.codec.encode(member);
    return property.type === 'binary' ? (stored as Buffer).toString('latin1') : stored;
  }

  const { snapshot, id } = stateOf(member as object);
  return snapshot ? idKey(property.target, id) : member;
}

/** A plain value that shares nothing with the given one, so that an edit inside JSON or a `Date` shows as a change. */
export function copyOf(property: MembersProperty, member: unknown): unknown {
  if (property.kind !== 'values') return member;

  const { codec } = property.elementColumn;
  return typeof member === 'object' ? codec.decode(codec.encode(member)) : member;
}

export function applyChanges(property: MembersProperty, stored: readonly Entry[], changes: readonly Change[]): Entry[] {
  if (changes.length === 0) return [...stored];

  const shape = shapeOf(property);
  const identity = ({ member }: Entry): unknown => identityOf(property, member);

  // A list in a join table is the only collection that can hold a member twice.
  const repeats = shape === 'list' && property.kind !== 'hasOne' && property.elementColumn !== undefined;

  // The usual case, in which the stored members need no index.
  if (shape !== 'map' && changes.every((change): change is Change & Entry => change.action === 'add')) {
    const added = changes.map(({ member, key }) => ({ member, key }));
    if (repeats) return stored.concat(added);

    const distinct = new Map(added.map((entry) => [identity(entry), entry]));
    if (!stored.some((entry) => distinct.has(identity(entry)))) return stored.concat([...distinct.values()]);
  }

  const placeOf = (entry: Entry): unknown => (shape === 'map' ? entry.key : repeats ? {} : identity(entry));

  // Where a member is not its own place, a removal has to look up its places.
  const looksUp = (shape === 'map' || repeats) && changes.some(({ action }) => action === 'remove');
  const places = new Map<unknown, Set<unknown>>();
  const entries = new Map<unknown, Entry>();

  const put = (entry: Entry): void => {
    const place = placeOf(entry);
    entries.set(place, entry);
    if (looksUp) places.set(identity(entry), (places.get(identity(entry)) ?? new Set()).add(place));
  };

  const removeFirst = (member: unknown): void => {
    const own = places.get(member) ?? new Set();
    for (const place of own) {
      own.delete(place);

      // The place may have been emptied since, or given to another member.
      const entry = entries.get(place);
      if (entry && identity(entry) === member) return void entries.delete(place);
    }
  };

  stored.forEach(put);
  for (const change of changes) {
    if (change.action === 'reserved') continue;

    if (change.action === 'clear') entries.clear();
    else if (change.action === 'removeKey') entries.delete(change.key);
    else if (change.action === 'add') put({ member: change.member, key: change.key });
    else if (looksUp) removeFirst(identity(change));
    else entries.delete(identity(change));
  }
  return [...entries.values()];
}

/** A list's entries, each with its position as its key. One that has it already stays the same object. */
export function numbered(entries: readonly Entry[]): Entry[] {
  return entries.map((entry, key) => (entry.key === key ? entry : { member: entry.member, key }));
}

/** Whether `entries` are the very entries of `start`, with any others at the end. */
export function startsWith(entries: readonly Entry[], start: readonly Entry[]): boolean {
  return start.every((entry, index) => entry === entries[index]);
}

/** The entries of `these` that `others` lacks. In a list or a map, an entry is its member and its key. */
export function entriesNotIn(property: MembersProperty, these: readonly Entry[], others: readonly Entry[]): Entry[] {
  const keyed = shapeOf(property) !== 'set';
  const identity = ({ member }: Entry): unknown => identityOf(property, member);
  const members = new Map(others.map((entry) => [keyed ? entry.key : identity(entry), identity(entry)]));
  return these.filter((entry) => members.get(keyed ? entry.key : identity(entry)) !== identity(entry));
}
