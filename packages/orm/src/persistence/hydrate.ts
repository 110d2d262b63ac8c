import { injectionsOf, SangrealError } from '@sangreal/core';
import type { MaybePromise, Row } from '../connection/statement';
import type { EntityModel } from '../model/entity-model';
import { dirtyPropertyNames } from './dirty';
import { layoutOf, NO_HANDLES, stateOf } from './entity-state';
import { OptimisticLockingError } from './errors';
import { idIn, idKey } from './ids';
import { Layout } from './layout';
import type { Session } from './session';

export interface HydrateOptions {
  /** A flush skips these objects. */
  readonly readOnly?: boolean | undefined;
  /** The rows were just locked, so objects that were loaded earlier are brought up to date. */
  readonly locked?: boolean | undefined;
  /** Where the model's columns start in each row. */
  readonly offset?: number | undefined;
}

/** How to build one class's objects from the rows of a query for it or for an ancestor. */
interface Reader {
  readonly layout: Layout;
  readonly injects: boolean;
  /** Where each of the class's columns is in the selection; nothing when the two are the same. */
  readonly positions: readonly number[] | undefined;
}

type ReaderChoice = (row: Row, offset: number) => Reader;

const choices = new WeakMap<EntityModel, ReaderChoice>();

/**
 * Gives the object for each row, or null where the id is null. A row that the session knows gives the object that it
 * has, unchanged. The objects make one batch, whose associations load together.
 */
export function hydrate(
  model: EntityModel,
  rows: readonly Row[],
  session: Session,
  { readOnly = false, locked = false, offset = 0 }: HydrateOptions = {},
): MaybePromise<(object | null)[]> {
  if (rows.length === 0) return [];

  const choose = choiceFor(model);
  const idPosition = offset + (Layout.of(model).idSlots[0]?.index ?? 0);
  const known = session.objectsOf(model);
  const batch: object[] = [];
  const fresh: object[] = [];

  const result = rows.map((row) => {
    if (row[idPosition] === null) return null;

    const reader = choose(row, offset);
    const snapshot = snapshotOf(reader, row, offset);
    const id = idIn(reader.layout, snapshot);
    const key = idKey(model, id);

    let object = known.get(key);
    if (!object) {
      object = build(reader, snapshot, id, session);
      known.set(key, object);
      fresh.push(object);
      stateOf(object).readOnly = readOnly;
    } else if (locked) catchUp(object, snapshot);

    // A lookup of one row must not take an object out of the larger result that it came with.
    const state = stateOf(object);
    if (state.batch !== batch && (rows.length > 1 || !state.batch)) {
      state.batch = batch;
      batch.push(object);
    }
    return object;
  });

  forgetOnRollback(fresh, session);
  const { events } = session.orm;
  return fresh.some((object) => events.heard('onLoad', object)) ? announce(fresh, session).then(() => result) : result;
}

/** The snapshot in a row that was selected for the object's own class. */
export function snapshotIn(model: EntityModel, row: Row): Row {
  return snapshotOf(choiceFor(model)(row, 0), row, 0);
}

/** Puts an object back to what its row holds. Its associations will load again. */
export function reset(object: object, snapshot: Row): void {
  const state = stateOf(object);
  layoutOf(object).assign(object, snapshot);
  state.snapshot = snapshot;
  for (const handle of state.handles) handle.reset();
}

/** After a lock: an unchanged object takes the row's values, and a changed one must not have missed an update. */
export function catchUp(object: object, snapshot: Row): void {
  if (dirtyPropertyNames(object).length === 0) {
    const state = stateOf(object);
    layoutOf(object).assign(object, snapshot);
    state.snapshot = snapshot;
    for (const handle of state.handles) handle.followRow();
    return;
  }

  const layout = layoutOf(object);
  const { version } = layout.model;
  const isStale = version && layout.stored(snapshot, version.column) !== (object as { version: unknown }).version;
  if (isStale) throw new OptimisticLockingError(object);
}

/** What was read after a write may be rolled back with it. */
export function forgetOnRollback(objects: readonly object[], session: Session): void {
  const transaction = objects.length > 0 && session.shared ? session.orm.transaction() : undefined;
  if (transaction?.hasWritten) transaction.onUndo(() => objects.forEach((object) => session.evict(object)));
}

async function announce(objects: readonly object[], session: Session): Promise<void> {
  for (const object of objects) await session.orm.events.fire('onLoad', object);
}

function build({ layout, injects }: Reader, snapshot: Row, id: unknown, session: Session): object {
  const object = new (layout.model.type as new () => { id: unknown })();
  layout.assign(object, snapshot);
  if (layout.idSlots.length > 1) object.id = id;
  if (injects) session.orm.application.beans.inject(object);

  const state = stateOf(object);
  state.layout = layout;
  state.id = id;
  state.snapshot = snapshot;
  state.session = session;

  // An initialiser's value for an association must not pass for a change.
  state.handles = NO_HANDLES;
  return object;
}

function snapshotOf({ positions, layout }: Reader, row: Row, offset: number): Row {
  if (positions) return positions.map((position) => row[offset + position]);
  return offset === 0 ? row : row.slice(offset, offset + layout.slots.length);
}

function choiceFor(model: EntityModel): ReaderChoice {
  let choice = choices.get(model);
  if (!choice) choices.set(model, (choice = planChoice(model)));
  return choice;
}

function planChoice(model: EntityModel): ReaderChoice {
  const { selection, family, discriminator } = model;

  const readerOf = (member: EntityModel): Reader => {
    const positions = member.columns.map((column) => selection.indexOf(column));
    const inOrder = positions.every((position, index) => position === index);
    return {
      layout: Layout.of(member),
      injects: injectionsOf(member.type).length > 0,
      positions: inOrder ? undefined : positions,
    };
  };

  const own = readerOf(model);
  if (family.length === 1 && !discriminator) return () => own;

  if (discriminator) {
    const position = selection.indexOf(discriminator.column);
    const concrete = family.filter((member) => !member.abstract);
    const readers = new Map(concrete.map((member) => [String(member.discriminator?.value), readerOf(member)]));

    return (row, offset) => {
      const value = String(row[offset + position] ?? '');
      return readers.get(value || String(discriminator.value)) ?? unknownClass(model, `"${value}"`);
    };
  }

  // A subclass is listed after its parent, so the last table that has the row names its class.
  const deepestFirst = family.slice(1).reverse();
  const marks = deepestFirst.map(
    (member) => [selection.indexOf(member.table.primaryKey[0]!), readerOf(member)] as const,
  );

  return (row, offset) => {
    const reader = marks.find(([position]) => row[offset + position] !== null)?.[1] ?? own;
    return reader.layout.model.abstract ? unknownClass(model, 'that is abstract') : reader;
  };
}

function unknownClass(model: EntityModel, which: string): never {
  throw new SangrealError('E_UNKNOWN_SUBCLASS', `A row of ${model.root.table.name} is of a class ${which}.`, {
    hint: `No concrete subclass of ${model.name} matches it. After a rename, keep the old name as the class's discriminator.`,
  });
}
