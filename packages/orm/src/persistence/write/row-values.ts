import { capitalise, SangrealError } from '@sangreal/core';
import { convertValue, MISMATCH } from '@sangreal/validation';
import { DatabaseError } from '../../connection/database-error';
import type { MaybePromise, StatementResult } from '../../connection/statement';
import { isPending } from '../../connection/statement';
import { fitsColumn, roundedFor } from '../../model/column-limits';
import type { Table } from '../../model/columns';
import type { Orm } from '../../orm';
import { currentValue, UNSAVED } from '../dirty';
import { labelOf, layoutOf, stateOf } from '../entity-state';
import { Duplicate, invalidValue } from '../errors';
import type { Slot } from '../layout';

/** Checks a value once more, since an event or `validate: false` gets past validation. */
export function encodeSlot(object: object, slot: Slot): unknown {
  const { type, codec } = slot.column;
  const value = currentValue(object, slot);
  if (value === null) return null;
  if (value === UNSAVED) throw unsavedReference(object, slot.property.name);

  const converted = convertValue(type, value);
  if (converted === MISMATCH) throw invalidValue(subjectOf(object, slot), `a value of the type ${type}`, value);

  const rounded = roundedFor(slot.column, converted);
  if (fitsColumn(slot.column, rounded)) return codec.encode(rounded);

  throw new SangrealError('E_VALUE_TOO_LARGE', `The value of ${subjectOf(object, slot)} does not fit its column.`, {
    hint: 'Its constraints set the size of the column, so leave room for what an event makes of the value.',
  });
}

function subjectOf(object: object, { path }: Slot): string {
  return `${object.constructor.name}.${path.join('.')}`;
}

export function unsavedReference(object: object, name: string): SangrealError {
  return new SangrealError(
    'E_UNSAVED_REFERENCE',
    `${capitalise(labelOf(object))} has an unsaved object in "${name}".`,
    {
      hint: `Save that first, or give the association "cascade: 'save-update'".`,
    },
  );
}

/** Writes a part of an object's row. A unique index that refuses it blames the property that asked for the index. */
export function writeRow(
  orm: Orm,
  object: object,
  table: Table,
  sql: string,
  values: readonly unknown[],
): MaybePromise<StatementResult> {
  try {
    const result = orm.database.execute(sql, values);
    return isPending(result) ? result.catch((error: unknown) => blame(object, table, error)) : result;
  } catch (error) {
    return blame(object, table, error);
  }
}

function blame(object: object, table: Table, error: unknown): never {
  if (!(error instanceof DatabaseError) || error.code !== 'E_UNIQUE_VIOLATION') throw error;

  const { model } = layoutOf(object);
  const names = error.names.map((name) => name.toLowerCase());
  const areNamed = (columns: Table['columns']): boolean =>
    columns.every(({ name }) => names.includes(name.toLowerCase())) &&
    table.columns.filter(({ name }) => names.includes(name.toLowerCase())).length === columns.length;

  for (const [{ name, columns }, field] of model.uniques) {
    if (columns[0]?.table === table && (names.includes(name.toLowerCase()) || areNamed(columns)))
      throw new Duplicate(object, field);
  }

  const isOwnId = model.id.generator !== 'identity' && (names.includes('primary') || areNamed(table.primaryKey));
  throw isOwnId ? new Duplicate(object, model.id.parts.at(-1)?.name ?? 'id') : error;
}

/** Should the transaction roll back, the object gets back its id, version and timestamps, and counts as changed. */
export function restoreOnRollback(orm: Orm, object: object): void {
  const transaction = orm.transaction();
  if (!transaction) return;

  const state = stateOf(object);
  const { id, snapshot, deleted } = state;
  const { dateCreated, lastUpdated, versionSlot } = layoutOf(object);
  const fields = object as Record<string, unknown>;
  const names = ['id', ...[versionSlot, dateCreated, lastUpdated].flatMap((slot) => slot?.property.name ?? [])];
  const values = names.map((name) => fields[name]);

  transaction.onUndo(() => {
    // Its values are no longer those of any row, so the next query must not find it.
    state.session?.evict(object);
    Object.assign(state, { id, snapshot, deleted });
    names.forEach((name, index) => (fields[name] = values[index]));
  });
}
