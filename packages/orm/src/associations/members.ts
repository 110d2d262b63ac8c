import { isPlainObject, SangrealError } from '@sangreal/core';
import { convertValue, MISMATCH } from '@sangreal/validation';
import { DEFAULT_LENGTH, roundedFor } from '../model/column-limits';
import { backReferenceOf } from '../model/properties';
import { create } from '../persistence/create';
import { isNew, noteHolder, peekHandle, stateOf } from '../persistence/entity-state';
import { invalidValue } from '../persistence/errors';
import { handleOf } from './accessors';
import { loadWithBatch } from './batch-loader';
import { Handle, type Reservation } from './handle';
import { Ledger } from './ledger';
import { applyChanges, copyOf, entriesNotIn, identityOf, numbered, shapeOf } from './member-changes';
import type { Change, Entry, MembersProperty } from './member-changes';
import type { ToOne } from './to-one';

/** A collection of any shape, or a `@HasOne`, which is a set of at most one. */
export class Members extends Handle<MembersProperty> {
  /** A save is writing its changes, and will bring it up to date itself. */
  writing = false;
  private readonly ledger: Ledger;
  private isStale = false;

  constructor(owner: object, property: MembersProperty) {
    super(owner, property);
    this.ledger = new Ledger(property);
    if (isNew(owner)) this.stored = [];
  }

  /** The database may hold something else by now. */
  get stale(): boolean {
    return this.isStale;
  }

  set stale(stale: boolean) {
    this.isStale = stale;
    if (!stale) noteHolder(this.owner);
  }

  /** What the database held when it was last read or written. */
  get stored(): readonly Entry[] | undefined {
    return this.ledger.stored;
  }

  set stored(entries: readonly Entry[] | undefined) {
    this.ledger.stored = entries;
  }

  get changes(): readonly Change[] {
    return this.ledger.changes;
  }

  get loaded(): boolean {
    return this.ledger.hasStored && !this.stale;
  }

  /** What is stored, as far as it is known, with the changes made to it. A list's keys are its new positions. */
  get entries(): Entry[] {
    const { property } = this;
    const all = applyChanges(property, this.stored ?? [], this.standingChanges);
    const entries = property.kind === 'values' ? all : all.filter(({ member }) => this.stillHolds(member as object));
    return shapeOf(property) === 'list' ? numbered(entries) : entries;
  }

  /** Its changes, without the removal of a member that was then given this owner again directly. */
  get standingChanges(): readonly Change[] {
    const { changes, owner } = this;
    if (!backReferenceOf(this.property) || changes.every(({ action }) => action !== 'remove')) return changes;

    const added = new Set(changes.flatMap((change) => (change.action === 'add' ? [change.member] : [])));
    return changes.filter(
      (change) =>
        change.action !== 'remove' || added.has(change.member) || !this.backOf(change.member)?.pointsAt(owner),
    );
  }

  get value(): unknown {
    const { entries, property } = this;
    if (property.kind === 'hasOne') return entries[0]?.member ?? null;
    return property.shape === 'map'
      ? new Map(entries.map(({ key, member }) => [key, copyOf(property, member)]))
      : entries.map(({ member }) => copyOf(property, member));
  }

  get id(): unknown {
    return this.loaded && this.property.kind === 'hasOne'
      ? ((this.value as { id?: unknown } | null)?.id ?? null)
      : undefined;
  }

  get objects(): object[] {
    return this.property.kind === 'values' ? [] : this.entries.map(({ member }) => member as object);
  }

  get membersChanged(): boolean {
    const { changes, stored = [], property } = this;
    if (changes.length === 0 || !this.loaded) return changes.length > 0;

    const { entries } = this;
    if (entries.length !== stored.length) return true;
    return entriesNotIn(property, entries, shapeOf(property) === 'list' ? numbered(stored) : stored).length > 0;
  }

  add(given: unknown): void {
    if (shapeOf(this.property) === 'map') throw this.wrongShape('put(key, value)');

    const member = this.accept(given);
    this.record({ action: 'add', member });
    this.mirror(member)?.addChange({ action: 'add', member: this.owner });
  }

  remove(given: unknown): void {
    const member = this.accept(given, { creates: false });
    this.addChange({ action: 'remove', member });
    this.mirror(member)?.addChange({ action: 'remove', member: this.owner });

    const back = this.backOf(member);
    if (back?.pointsAt(this.owner)) back.set(null);
  }

  put(key: unknown, given: unknown): void {
    this.record({ action: 'add', key: this.acceptKey(key), member: this.accept(given) });
  }

  delete(key: unknown): void {
    this.addChange({ action: 'removeKey', key: this.acceptKey(key) });
  }

  set(value: unknown): void {
    const entries = this.acceptAll(value);

    // The other side of a many-to-many would still write what this replaces.
    for (const change of this.changes) if ('member' in change) this.mirror(change.member)?.forgetChangesOf(this.owner);

    this.ledger.replaceChanges([{ action: 'clear' }]);
    this.reservations = undefined;
    for (const entry of entries) this.record({ action: 'add', ...entry });
  }

  reset(): void {
    this.stored = undefined;
    this.stale = false;
    this.ledger.replaceChanges([]);
    this.reservations = undefined;
  }

  followRow(): void {
    this.outdate();
  }

  outdate(): void {
    this.stale = !isNew(this.owner);
  }

  load(): Promise<void> {
    return loadWithBatch(this);
  }

  /** The other side of the association has written the row for this member, or removed it. */
  noteStored(member: object, present: boolean): void {
    if (present) this.stale = true;
    this.ledger.note(member, present);
  }

  /** A way to put it back as it is now. Changes that are made in between are kept. */
  remember(): () => void {
    const { stale } = this;
    const restore = this.ledger.remember();

    return () => {
      restore();
      this.stale = stale;
    };
  }

  addChange(change: Change): void {
    this.ledger.push(change);
  }

  dropChanges(dropped: ReadonlySet<Change>): void {
    this.ledger.replaceChanges(this.changes.filter((change) => !dropped.has(change)));
  }

  /** Runs work that neither sees nor replaces these changes. They then follow any that it made. */
  without<T>(later: readonly Change[], work: () => T): T {
    if (later.length === 0) return work();

    this.dropChanges(new Set(later));
    try {
      return work();
    } finally {
      this.ledger.replaceChanges(this.changes.concat(later));
    }
  }

  /** The member's own side of the association, when its table keeps the key. */
  backOf(member: unknown): ToOne | undefined {
    const back = backReferenceOf(this.property);
    return back && (handleOf(member as object, back.name) as ToOne);
  }

  toJSON(): undefined {
    return undefined;
  }

  protected override keepPlace(reservation: Reservation): (work: () => void) => void {
    this.addChange(reservation);

    return (work) => {
      const later = this.changes.slice(this.changes.indexOf(reservation) + 1);
      this.dropChanges(new Set([reservation]));
      this.without(later, work);
    };
  }

  private forgetChangesOf(member: object): void {
    const identity = identityOf(this.property, member);
    this.ledger.replaceChanges(
      this.changes.filter((change) => !('member' in change) || identityOf(this.property, change.member) !== identity),
    );
  }

  private stillHolds(member: object): boolean {
    const back = backReferenceOf(this.property);
    const pointer = back && (peekHandle(member, back.name) as ToOne | undefined);
    return !stateOf(member).deleted && (!pointer || pointer.pointsAt(this.owner));
  }

  private record(change: Change & Entry): void {
    this.addChange(change);
    this.backOf(change.member)?.set(this.owner);
  }

  private mirror(member: unknown): Members | undefined {
    const inverse = this.property.kind === 'toMany' ? this.property.inverse : undefined;
    return inverse?.kind === 'toMany' ? (handleOf(member as object, inverse.name) as Members) : undefined;
  }

  private acceptAll(value: unknown): Entry[] {
    const { property } = this;
    if (value === null || value === undefined) return [];
    if (value instanceof Handle && value.loaded) return this.acceptAll(value.value);
    if (property.kind === 'hasOne') return [{ member: this.accept(value) }];

    const isIterable = typeof value === 'object' && Symbol.iterator in value;
    if (property.shape !== 'map') {
      if (isIterable) return [...(value as Iterable<unknown>)].map((member) => ({ member: this.accept(member) }));
      throw invalidValue(this.subject, 'an array (await another collection first)', value);
    }

    if (!isIterable && !isPlainObject(value)) throw invalidValue(this.subject, 'a Map or a plain object', value);
    const pairs = isIterable ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
    return pairs.map(([key, member]) => ({ key: this.acceptKey(key), member: this.accept(member) }));
  }

  private accept(given: unknown, { creates } = { creates: true }): unknown {
    const { property } = this;

    if (property.kind === 'values') {
      const value = convertValue(property.type, given);
      if (value !== null && value !== MISMATCH) return copyOf(property, roundedFor(property.elementColumn, value));
      throw invalidValue(this.subject, `values of the type ${property.type}`, given);
    }

    const { type, name } = property.target;
    if (given instanceof type) return given;
    if (creates && isPlainObject(given)) return create(type, given);
    throw invalidValue(this.subject, `objects of the class ${name}`, given);
  }

  private acceptKey(key: unknown): string {
    if (shapeOf(this.property) !== 'map') throw this.wrongShape('add(value) and remove(value)');
    if (isMapKey(key)) return key;
    throw invalidValue(this.subject, `keys of at most ${DEFAULT_LENGTH} characters`, key);
  }

  private wrongShape(instead: string): SangrealError {
    return new SangrealError('E_INVALID_VALUE', `${this.subject} is a ${shapeOf(this.property)}.`, {
      hint: `Use ${instead}.`,
    });
  }
}

export function isMapKey(key: unknown): key is string {
  return typeof key === 'string' && [...key].length <= DEFAULT_LENGTH && convertValue('string', key) === key;
}
