import { randomUUID } from 'node:crypto';
import { SangrealError } from '@sangreal/core';
import { andThen, isPending, type MaybePromise } from '../../connection/statement';
import type { Table } from '../../model/columns';
import type { Orm } from '../../orm';
import { layoutOf, stateOf } from '../entity-state';
import { idIn } from '../ids';
import type { Layout, Slot } from '../layout';
import type { Session } from '../session';
import { noteOwners } from './owners';
import { encodeSlot, restoreOnRollback, writeRow } from './row-values';
import { insertSql } from './statements';

/** One table's insert. Its values are those of `indexes` in the snapshot, then `constants`. */
interface Insert {
  readonly table: Table;
  readonly sql: string;
  readonly indexes: readonly number[];
  readonly constants: readonly unknown[];
  readonly generatesId: boolean;
}

const plans = new WeakMap<Layout, readonly Insert[]>();

/** Inserts an object's row. The columns of `deferred` are left null, because their targets have no rows yet. */
export function insertObject(object: object, session: Session, deferred: readonly Slot[] = []): MaybePromise<unknown> {
  const { orm } = session;
  const layout = layoutOf(object);
  const fields = object as Record<string, unknown>;
  const { dateCreated, lastUpdated, versionSlot } = layout;

  const snapshot = new Array<unknown>(layout.slots.length).fill(null);
  const now = (dateCreated ?? lastUpdated) && new Date();

  for (const slot of layout.valueSlots) {
    if (slot === dateCreated || slot === lastUpdated) snapshot[slot.index] = slot.column.codec.encode(now);
    else if (!deferred.includes(slot)) snapshot[slot.index] = encodeSlot(object, slot);
  }
  if (versionSlot) snapshot[versionSlot.index] = 0;
  fillId(object, layout, snapshot);

  let inserts = plans.get(layout);
  if (!inserts) plans.set(layout, (inserts = layout.tables.map((table) => planInsert(orm, layout, table))));

  let written: MaybePromise<void> = undefined;
  for (const insert of inserts) written = andThen(written, () => runInsert(orm, object, insert, snapshot));

  return andThen(written, () => {
    restoreOnRollback(orm, object);

    const state = stateOf(object);
    state.snapshot = snapshot;
    state.id = fields.id = idIn(layout, snapshot);
    if (versionSlot) fields.version = 0;
    if (dateCreated) fields.dateCreated = new Date(now as Date);
    if (lastUpdated) fields.lastUpdated = now;

    session.add(object);
    noteOwners(object, undefined, snapshot, session);
    return orm.notifyWrite(layout.tables, layout.model, state.id);
  });
}

/** Two saves of one new object at the same time would insert it twice. */
export function whileInserting(object: object, insert: () => MaybePromise<unknown>): MaybePromise<unknown> {
  const state = stateOf(object);
  if (state.inserting) {
    throw new SangrealError(
      'E_ALREADY_SAVING',
      `A new ${object.constructor.name} was saved while its first save was running.`,
      {
        hint: 'Await the first save, and do not save an object in its own beforeInsert.',
      },
    );
  }

  const result = insert();
  if (!isPending(result)) return result;

  state.inserting = true;
  return result.finally(() => (state.inserting = false));
}

function fillId(object: object, { model, idSlots }: Layout, snapshot: unknown[]): void {
  const { generator } = model.id;

  for (const slot of idSlots) {
    const given = encodeSlot(object, slot);
    snapshot[slot.index] = generator === 'uuid' ? (given ?? randomUUID()) : given;

    if (generator === 'identity' && given !== null) {
      throw new SangrealError('E_ID_IS_GENERATED', `A new ${model.name} has an id, but the database gives those out.`, {
        hint: `To change a row, load it with ${model.name}.get(id). To choose ids, map "id: { generator: 'assigned' }".`,
      });
    }
    if (generator !== 'identity' && snapshot[slot.index] === null) {
      throw new SangrealError(
        'E_MISSING_ID',
        `A new ${model.name} has no "${slot.property.name}", which identifies it.`,
        {
          hint: 'Set it before saving.',
        },
      );
    }
  }
}

function runInsert(orm: Orm, object: object, insert: Insert, snapshot: unknown[]): MaybePromise<void> {
  const { table, sql, indexes, constants, generatesId } = insert;
  const values = indexes.map((index) => snapshot[index]);
  for (const constant of constants) values.push(constant);

  return andThen(writeRow(orm, object, table, sql, values), ({ rows, insertId }) => {
    if (!generatesId) return;
    snapshot[0] = rows[0]?.[0] ?? insertId;

    // If SQLite has to repeat this statement after a rollback, the row must get the same id.
    if (orm.dialect.name === 'sqlite') values[0] = insertId;
  });
}

function planInsert(orm: Orm, layout: Layout, table: Table): Insert {
  const { dialect, schema, application } = orm;
  const { model, slots, idSlots } = layout;
  const generatesId = table.primaryKey[0]?.identity === true;

  // SQLite and MariaDB number a row whose id is null; PostgreSQL wants the column left out.
  const returnsId = generatesId && dialect.name === 'postgres';
  const keys = returnsId ? [] : table.primaryKey.map(({ name }, part) => [name, idSlots[part]?.index ?? 0] as const);
  const stored = slots.filter(
    (slot) => slot.column.table === table && slot.column.formula === undefined && !idSlots.includes(slot),
  );
  const columns = [...keys, ...stored.map(({ column, index }) => [column.name, index] as const)];

  const { discriminator } = model;
  const constants = [
    ...(discriminator ? [{ name: discriminator.column.name, value: discriminator.value }] : []),
    // After a property is renamed or removed, its old column would otherwise refuse every insert.
    ...(application.environment === 'production' ? [] : schema.leftoversOf(table.name)),
  ];

  const sql = insertSql(dialect, table, [...columns.map(([name]) => name), ...constants.map(({ name }) => name)]);
  return {
    table,
    sql: returnsId ? `${sql} RETURNING ${dialect.quote(table.primaryKey[0]?.name ?? '')}` : sql,
    indexes: columns.map(([, index]) => index),
    constants: constants.map(({ value }) => value),
    generatesId,
  };
}
