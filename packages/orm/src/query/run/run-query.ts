import { SangrealError } from '@sangreal/core';
import { RowCache } from '../../cache/row-cache';
import { andThen, type MaybePromise, type Row } from '../../connection/statement';
import { Orm } from '../../orm';
import { checkFetchPaths, fetchAssociations } from '../../persistence/fetch';
import { hydrate } from '../../persistence/hydrate';
import type { Session } from '../../persistence/session';
import type { Output } from '../../sql/compile/result';
import { bindQuery, type Bound } from '../../sql/statement-cache';
import type { QueryNode } from '../tree/query-node';

/** How the objects of a result are to be held. */
export interface Holding {
  readonly readOnly?: boolean | undefined;
  readonly locked?: boolean | undefined;
}

/** Gives instances or values; an array for each row where the query selects several. It may throw, so await it. */
export function runQuery<T = unknown>(
  query: QueryNode,
  orm = Orm.current(),
  session = orm.session(),
): MaybePromise<T[]> {
  const bound = bindQuery(orm, query);
  const { outputs } = bound.statement;
  const { fetch, lock, readOnly } = query;

  if (lock) requireTransaction(orm);
  if (fetch) checkFetchPaths(orm.model(query.from), fetch);

  const rows = andThen(session.beforeQuery(), () => selectRows(orm, query, bound));
  const result = andThen(rows, (found) =>
    readRows(outputs, found, session, { readOnly, locked: lock }),
  ) as MaybePromise<T[]>;

  const { model } = outputs[0]!;
  if (!fetch || model !== orm.model(query.from)) return result;

  return andThen(result, async (found) => {
    const objects = outputs.length > 1 ? (found as unknown[][]).map(([first]) => first) : found;
    await fetchAssociations(model, [...new Set(objects as object[])].filter(Boolean), fetch);
    return found;
  });
}

function selectRows(orm: Orm, query: QueryNode, bound: Bound): MaybePromise<readonly Row[]> {
  if (query.cache && !query.lock && RowCache.of(orm).usable) return RowCache.of(orm).query(bound);
  return orm.database.query(bound.statement.sql, bound.values);
}

export function readRows(
  outputs: readonly Output[],
  rows: readonly Row[],
  session: Session,
  holding: Holding = {},
): MaybePromise<unknown[]> {
  if (outputs.length === 1) return readColumn(outputs[0]!, rows, session, holding);
  return readTuples(outputs, rows, session, holding);
}

async function readTuples(
  outputs: readonly Output[],
  rows: readonly Row[],
  session: Session,
  holding: Holding,
): Promise<unknown[][]> {
  const columns: unknown[][] = [];
  for (const output of outputs) columns.push(await readColumn(output, rows, session, holding));
  return rows.map((_row, index) => columns.map((column) => column[index]));
}

function readColumn(output: Output, rows: readonly Row[], session: Session, holding: Holding): MaybePromise<unknown[]> {
  const { offset } = output;
  if (output.model)
    return hydrate(output.model, rows, session, { readOnly: holding.readOnly, locked: holding.locked, offset });
  return rows.map((row) => output.codec.decode(row[offset]));
}

export function requireTransaction(orm: Orm): void {
  if (orm.transaction()) return;

  throw new SangrealError('E_NO_TRANSACTION', 'A lock lasts until its transaction ends, and none is running.', {
    hint: 'Take it in withTransaction, or in a service.',
  });
}
