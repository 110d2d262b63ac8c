import { SangrealError } from '@sangreal/core';
import { andThen, type MaybePromise, type Row } from '../../connection/statement';
import type { Table } from '../../model/columns';
import type { Orm } from '../../orm';
import { hasChanged } from '../dirty';
import { labelOf, layoutOf, stateOf } from '../entity-state';
import { OptimisticLockingError } from '../errors';
import { idValues } from '../ids';
import type { Slot } from '../layout';
import type { Session } from '../session';
import { noteOwners } from './owners';
import { encodeSlot, restoreOnRollback, writeRow } from './row-values';
import { statementFor, updateSql } from './statements';

/**
 * Writes these columns of an object, provided that its row still has the object's version.
 * With `quiet`, the write only completes an earlier one, so the version and `lastUpdated` stay.
 */
export function updateObject(
  object: object,
  slots: readonly Slot[],
  session: Session,
  quiet = false,
): MaybePromise<unknown> {
  const { orm } = session;
  const state = stateOf(object);
  const layout = layoutOf(object);
  const fields = object as Record<string, unknown>;
  const before = state.snapshot as Row;

  const snapshot = before.slice(0, layout.slots.length);
  for (const slot of slots) snapshot[slot.index] = encodeSlot(object, slot);

  const versionSlot = quiet ? undefined : layout.versionSlot;
  const lastUpdated = quiet ? undefined : layout.lastUpdated;
  const version = versionSlot && expectedVersion(object);
  const now = new Date();

  if (versionSlot) snapshot[versionSlot.index] = (version ?? 0) + 1;
  if (lastUpdated) snapshot[lastUpdated.index] = lastUpdated.column.codec.encode(now);

  const changed = [...slots, ...(lastUpdated ? [lastUpdated] : []), ...(versionSlot ? [versionSlot] : [])];
  if (changed.length === 0) return undefined;

  let written: MaybePromise<void> = undefined;
  for (const table of layout.tables) {
    const own = changed.filter(({ column }) => column.table === table);
    if (own.length > 0) written = andThen(written, () => runUpdate(orm, object, table, own, snapshot, version));
  }

  return andThen(written, () => {
    restoreOnRollback(orm, object);

    state.snapshot = snapshot;
    if (versionSlot) fields.version = snapshot[versionSlot.index];
    if (lastUpdated) fields.lastUpdated = now;

    session.add(object);
    noteOwners(object, before, snapshot, session);
    return orm.notifyWrite(layout.tables, layout.model, state.id);
  });
}

/** The version that the row must have: the object's own, which may have come from a form. */
export function expectedVersion(object: object): number | null {
  const { versionSlot } = layoutOf(object);
  return encodeSlot(object, versionSlot as Slot) as number | null;
}

export function refuseChangedId(object: object, snapshot: Row): void {
  const changed = layoutOf(object).idSlots.find((slot) => hasChanged(object, slot, snapshot));
  if (!changed) return;

  throw new SangrealError(
    'E_ID_CHANGED',
    `The "${changed.property.name}" of ${labelOf(object)} cannot change: it identifies the row.`,
    {
      hint: 'Create a new object, and delete this one.',
      fault: 'conflict',
    },
  );
}

function runUpdate(
  orm: Orm,
  object: object,
  table: Table,
  slots: readonly Slot[],
  snapshot: Row,
  version: number | null | undefined,
): MaybePromise<void> {
  const { model, versionSlot } = layoutOf(object);
  const columns = slots.map(({ column }) => column);
  const checked = versionSlot && slots.includes(versionSlot) ? versionSlot.column : undefined;

  const sql = statementFor(table, `${model.name} ${slots.map(({ index }) => index).join()} ${version === null}`, () => {
    const text = updateSql(
      orm.dialect,
      table,
      columns,
      checked && version !== null ? [...table.primaryKey, checked] : table.primaryKey,
    );

    // A legacy row may have no version yet.
    return checked && version === null ? `${text} AND ${orm.dialect.quote(checked.name)} IS NULL` : text;
  });

  const values = [...slots.map(({ index }) => snapshot[index]), ...idValues(model, stateOf(object).id)];
  if (checked && version !== null) values.push(version);

  return andThen(writeRow(orm, object, table, sql, values), ({ affected }) => {
    if (affected === 0) throw stale(object);
  });
}

/** The session forgets the object, so that loading it again gives the row as it is now. */
export function stale(object: object): OptimisticLockingError {
  stateOf(object).session?.evict(object);
  return new OptimisticLockingError(object);
}
