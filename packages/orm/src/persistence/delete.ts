import { DatabaseError } from '../connection/database-error';
import type { Column } from '../model/columns';
import type { EntityModel } from '../model/entity-model';
import { Orm } from '../orm';
import { chunksOf } from '../sql/shape';
import { atomically } from '../transaction/with-transaction';
import { byModel, deletionOrder, withAllOwned } from './delete-plan';
import { layoutOf, stateOf } from './entity-state';
import { Cancelled, notSaved, RowInUseError } from './errors';
import { idValues } from './ids';
import { sessionToWriteIn } from './save';
import type { Session } from './session';
import { noteOwners } from './write/owners';
import { restoreOnRollback } from './write/row-values';
import { deleteAmongSql, deleteSql, selectSql, updateSql } from './write/statements';
import { expectedVersion, stale } from './write/update';

/** Deletes an object and all that it owns. It gives false when an event cancelled that. */
export async function remove(object: object): Promise<boolean> {
  const { snapshot, deleted } = stateOf(object);
  if (!snapshot) throw notSaved(object, 'deleted');
  if (deleted) return true;

  const orm = Orm.current();
  const session = sessionToWriteIn(object, orm);

  session.saving++;
  try {
    await atomically(session, () => deleteObjects([object], session, object));
    return true;
  } catch (error) {
    if (error instanceof Cancelled) return false;

    const refused =
      error instanceof DatabaseError && error.code === 'E_FOREIGN_KEY_VIOLATION' && error.sql?.startsWith('DELETE');
    throw refused ? new RowInUseError(object, await referrersOf(object, orm), error) : error;
  } finally {
    session.saving--;
  }
}

/** Runs inside a transaction. Only the row of `checked` must still have the version that was loaded. */
export async function deleteObjects(objects: readonly object[], session: Session, checked?: object): Promise<void> {
  const { orm } = session;
  const doomed = await withAllOwned(objects, session);
  const { waves, circular } = deletionOrder(doomed);

  for (const [model, group] of byModel(doomed)) await unlink(model, group, orm);
  for (const [object, column] of circular) {
    const sql = updateSql(orm.dialect, column.table, [column], column.table.primaryKey);
    await orm.database.execute(sql, [null, ...keyOf(object)]);
  }

  for (const wave of waves) {
    for (const [, group] of byModel(wave.filter((object) => object !== checked))) await deleteRows(group, orm, false);
    if (checked && wave.includes(checked)) await deleteRows([checked], orm, true);
  }

  for (const object of doomed) await forget(object, session);
  for (const object of doomed) await orm.events.fire('afterDelete', object);
}

/** Removes the rows of the objects' own join tables. */
async function unlink(model: EntityModel, objects: readonly object[], orm: Orm): Promise<void> {
  for (const property of model.associations) {
    if ((property.kind !== 'toMany' && property.kind !== 'values') || !property.elementColumn) continue;

    await deleteAmong(property.ownerColumn, objects, orm);
    await orm.notifyWrite([property.table], undefined, undefined);
  }
}

/** The objects are all of one class. */
async function deleteRows(objects: readonly object[], orm: Orm, checked: boolean): Promise<void> {
  const { tables, versionSlot } = layoutOf(objects[0] as object);

  for (const table of tables.toReversed()) {
    const [key, another] = table.primaryKey;
    if (!checked && !another) {
      await deleteAmong(key as Column, objects, orm);
      continue;
    }

    for (const object of objects) {
      const version = checked && versionSlot?.column.table === table ? expectedVersion(object) : null;
      const where = version === null ? table.primaryKey : [...table.primaryKey, versionSlot?.column as Column];
      const values = version === null ? keyOf(object) : [...keyOf(object), version];

      const { affected } = await orm.database.execute(deleteSql(orm.dialect, table, where), values);
      if (checked && affected === 0) throw stale(object);
    }
  }
}

async function deleteAmong(column: Column, objects: readonly object[], { database, dialect }: Orm): Promise<void> {
  for (const chunk of chunksOf(objects))
    await database.execute(deleteAmongSql(dialect, column, chunk.length), chunk.flatMap(keyOf));
}

async function forget(object: object, session: Session): Promise<void> {
  const state = stateOf(object);
  const { model, tables } = layoutOf(object);
  const twin = session.find(model, state.id);

  for (const copy of new Set([object, twin ?? object])) {
    restoreOnRollback(session.orm, copy);
    stateOf(copy).session?.evict(copy);
    stateOf(copy).deleted = true;
  }

  noteOwners(object, state.snapshot, undefined, session);
  await session.orm.notifyWrite(tables, model, state.id);
}

/** The associations that hold the object and would not go with it. */
async function referrersOf(object: object, { database, dialect }: Orm): Promise<string[]> {
  const names: string[] = [];

  for (const property of layoutOf(object).model.referrers) {
    const goesToo =
      property.kind === 'toOne' ? (property.inverse?.cascade.delete ?? property.belongsTo) : property.inverse;
    const column = property.kind === 'toOne' ? property.column : property.elementColumn;
    if (goesToo || !column) continue;

    const rows = await database.query(selectSql(dialect, '1', column.table, [column]), keyOf(object));
    if (rows.length > 0) names.push(`${property.owner.name}.${property.name}`);
  }
  return names;
}

function keyOf(object: object): unknown[] {
  return idValues(layoutOf(object).model, stateOf(object).id);
}
