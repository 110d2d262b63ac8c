import { RowCache } from '../../cache/row-cache';
import type { Table } from '../../model/columns';
import type { Orm } from '../../orm';
import type { Statement } from '../../sql/compilation';
import { compileDelete, compileUpdate } from '../../sql/compile/write';
import { bind, type Bound } from '../../sql/statement-cache';
import type { Assignment, QueryNode } from '../tree/query-node';

export function bindUpdate(
  orm: Orm,
  query: QueryNode,
  assignments: readonly Assignment[],
  table: Table,
): Bound<Statement> {
  return bind(
    orm,
    { query, assignments },
    (shape, tree) => shape.named('update').query(tree.query).assignments(tree.assignments),
    (compilation, tree) => compileUpdate(compilation, tree.query, tree.assignments, table),
  );
}

export function bindDelete(orm: Orm, query: QueryNode): Bound<Statement> {
  return bind(orm, query, (shape, tree) => shape.named('delete').query(tree), compileDelete);
}

/** Runs a statement that writes one table, and says how many rows it met. */
export async function writeRows(orm: Orm, table: Table, { statement, values }: Bound<Statement>): Promise<number> {
  const { affected } = await orm.database.execute(statement.sql, values);
  await RowCache.of(orm).tablesWritten([table]);
  return affected;
}
