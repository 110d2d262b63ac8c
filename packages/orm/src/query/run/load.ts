import { isCached, RowCache } from '../../cache/row-cache';
import { andThen, type MaybePromise, type Row } from '../../connection/statement';
import type { EntityModel } from '../../model/entity-model';
import type { CollectionProperty, HasOneProperty } from '../../model/properties';
import type { Orm } from '../../orm';
import { hydrate } from '../../persistence/hydrate';
import type { Session } from '../../persistence/session';
import { Compilation } from '../../sql/compilation';
import { compileMembers, type SelectStatement } from '../../sql/compile/result';
import { chunksOf, listKey, SHORT_LIST } from '../../sql/shape';
import { bindQuery, statementsOf } from '../../sql/statement-cache';
import { inList, SELF } from '../tree/build';
import { readRows } from './run-query';

// These never flush, since a flush may be what calls them.

export interface LoadOptions {
  /** Gets the objects. */
  readonly session: Session;
  readonly lock?: boolean | undefined;
  readonly readOnly?: boolean | undefined;
  /** With false, the entity cache is not asked. */
  readonly cache?: boolean | undefined;
}

/** The objects that have these ids, in no order. */
export function loadByIds(model: EntityModel, ids: readonly unknown[], options: LoadOptions): MaybePromise<object[]> {
  const { session, lock, readOnly, cache } = options;
  const { orm } = session;

  const rows =
    isCached(model) && !lock && cache !== false && RowCache.of(orm).usable
      ? RowCache.of(orm).entities(model, ids, (missing) => selectByIds(orm, model, missing))
      : selectByIds(orm, model, ids, lock);
  return andThen(rows, (found) => hydrate(model, found, session, { readOnly, locked: lock }) as MaybePromise<object[]>);
}

/** The row as it is in the database now, in the order of `model.selection`. */
export function loadRow(
  model: EntityModel,
  id: unknown,
  { session, lock }: LoadOptions,
): MaybePromise<Row | undefined> {
  return andThen(selectByIds(session.orm, model, [id], lock), (rows) => rows[0]);
}

// `get` is the commonest query of all, so it skips building a tree.
const byOneId = new WeakMap<EntityModel, SelectStatement>();

function selectByIds(orm: Orm, model: EntityModel, ids: readonly unknown[], lock?: boolean): MaybePromise<Row[]> {
  const single = ids.length === 1 && !lock;
  const known = single && byOneId.get(model);
  if (known) return orm.database.query(known.sql, known.bind([ids]));

  // Only a list of single values can be bound as one parameter.
  if (model.id.parts.length > 1 && ids.length > SHORT_LIST) return selectInChunks(orm, model, ids, lock);

  // Locks that are always taken in one order cannot wait for each other.
  const order = lock && ids.length > 1 ? [{ by: SELF, descending: false }] : [];
  const { statement, values } = bindQuery(orm, { from: model.type, where: inList(SELF, ids), order, lock });

  if (single) byOneId.set(model, statement);
  return orm.database.query(statement.sql, values);
}

async function selectInChunks(orm: Orm, model: EntityModel, ids: readonly unknown[], lock?: boolean): Promise<Row[]> {
  const rows: Row[] = [];
  for (const chunk of chunksOf(ids)) rows.push(...(await selectByIds(orm, model, chunk, lock)));
  return rows;
}

/** The members of an association for many owners, in its order. A member is an instance or a plain value. */
export async function loadMembers(
  model: EntityModel,
  name: string,
  ownerIds: readonly unknown[],
  { session, readOnly }: LoadOptions,
): Promise<[ownerId: unknown, key: unknown, member: unknown][]> {
  const { orm } = session;
  const statement = membersStatement(orm, model.property(name) as CollectionProperty | HasOneProperty, ownerIds);

  const rows = await orm.database.query(statement.sql, statement.bind([ownerIds]));
  const found = (await readRows(statement.outputs, rows, session, { readOnly })) as unknown[][];
  return found.map(([member, ownerId, key]) => [ownerId, key, member]);
}

function membersStatement(
  orm: Orm,
  property: CollectionProperty | HasOneProperty,
  ownerIds: readonly unknown[],
): SelectStatement {
  const key = `members ${orm.models.indexOf(property.owner)} ${property.name} ${listKey(ownerIds)}`;

  let statement = statementsOf(orm).get(key) as SelectStatement | undefined;
  if (!statement) {
    statement = compileMembers(new Compilation(orm, new Map([[ownerIds, 0]])), property, ownerIds);
    statementsOf(orm).set(key, statement);
  }
  return statement;
}
