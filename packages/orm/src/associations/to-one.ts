import { isPlainObject } from '@sangreal/core';
import type { ToOneProperty } from '../model/properties';
import { create } from '../persistence/create';
import { UNSAVED } from '../persistence/dirty';
import { layoutOf, noteHolder, stateOf } from '../persistence/entity-state';
import { invalidValue } from '../persistence/errors';
import { idKey, toId } from '../persistence/ids';
import { loadWithBatch } from './batch-loader';
import { Handle } from './handle';

/** A `@BelongsTo` or `@Reference`. */
export class ToOne extends Handle<ToOneProperty> {
  /** The id, for as long as there is no object. */
  key: unknown = null;
  /** The object that the row refers to, if it was in memory when another was set. */
  former: object | undefined = undefined;
  private held: object | null | undefined = undefined;

  constructor(owner: object, property: ToOneProperty) {
    super(owner, property);
    this.reset();
  }

  /** Undefined until it is loaded. */
  get target(): object | null | undefined {
    return this.held;
  }

  set target(target: object | null | undefined) {
    this.held = target;
    if (target) noteHolder(this.owner);
  }

  get id(): unknown {
    return this.target ? (this.target as { id?: unknown }).id : this.key;
  }

  /** What its column should hold. */
  get foreignKey(): unknown {
    if (!this.target) return this.key;

    const { snapshot, id } = stateOf(this.target);
    return snapshot ? id : UNSAVED;
  }

  get loaded(): boolean {
    return this.target !== undefined;
  }

  get value(): object | null {
    return this.target ?? null;
  }

  get membersChanged(): boolean {
    return false;
  }

  get objects(): object[] {
    return this.target ? [this.target] : [];
  }

  set(value: unknown): void {
    const { target: model } = this.property;
    if (value instanceof ToOne && value.holds(model)) return this.set(value.target ?? value.key);
    if (value instanceof Handle && value.loaded) return this.set(value.value);

    if (isPlainObject(value))
      return this.set(Object.keys(value).join() === 'id' ? value.id : create(model.type, value));

    const isObject = value instanceof model.type;
    const key = isObject || value === null || value === undefined ? null : toId(model, value);
    if (key === undefined || (!isObject && value instanceof model.root.type)) {
      throw invalidValue(this.subject, `an object of the class ${model.name}, or its id`, value);
    }

    this.reservations = undefined;
    if (key !== null && this.pointsAtId(key)) return;

    this.former ??= this.target ?? undefined;
    this.target = isObject ? value : key === null ? null : undefined;
    this.key = key;
  }

  /** Whether it holds this object, or another for the same row. */
  pointsAt(object: object): boolean {
    const { snapshot, id } = stateOf(object);
    return this.target === object || (snapshot !== undefined && this.pointsAtId(id));
  }

  pointsAtId(id: unknown): boolean {
    const { foreignKey, property } = this;
    return (
      foreignKey !== null && foreignKey !== UNSAVED && idKey(property.target, foreignKey) === idKey(property.target, id)
    );
  }

  reset(): void {
    const { snapshot } = stateOf(this.owner);
    this.key = snapshot ? layoutOf(this.owner).stored(snapshot, this.property.column) : null;
    this.target = this.key === null ? null : undefined;
    this.former = undefined;
    this.reservations = undefined;
  }

  followRow(): void {
    const { target } = this;
    this.reset();
    if (target && this.pointsAt(target)) this.target = target;
  }

  outdate(): void {
    const { foreignKey } = this;
    if (!this.target) return;

    // It keeps an object that has no row yet, which a later bulk write may put out of date.
    if (foreignKey === UNSAVED) return noteHolder(this.owner);

    this.key = foreignKey;
    this.target = undefined;
  }

  load(): Promise<void> {
    return loadWithBatch(this);
  }

  toJSON(): { id: unknown } | null {
    return this.foreignKey === null ? null : { id: this.id };
  }
}
