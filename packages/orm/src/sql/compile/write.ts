import { fitsColumn, roundedFor } from '../../model/column-limits';
import type { Column, Table } from '../../model/columns';
import { written } from '../../query/tree/build';
import type { Assignment, QueryNode } from '../../query/tree/query-node';
import { wrongValue } from '../arguments';
import type { Compilation, Statement } from '../compilation';
import { Scope } from '../scope/scope';
import { From, Source } from '../scope/source';
import { invalidQuery, termsOf, type Term } from '../scope/term';
import { pairUp, partsOf, type Part } from './comparison';
import { compileCondition } from './condition';
import { compileExpression } from './expression';

/**
 * The row that a statement writes. The conditions are on the table itself, never on a list of ids from a subquery, so
 * that the database tests them again on a row that another transaction has just changed.
 */
class Target {
  readonly source: Source;
  readonly scope: Scope;
  private readonly from: From;

  constructor(compilation: Compilation, query: QueryNode, table: Table) {
    // No two databases agree on joins in a write, so joins hang from a one-row table in a subquery.
    this.from = new From(`(SELECT 1 AS one) ${compilation.newAlias()}`);
    const model = compilation.catalogue.model(query.from);
    this.source = new Source(compilation, model, this.from, compilation.tableName(table), false, table);

    const operand = this.source.operand();
    this.scope = new Scope(compilation, operand).naming(query.alias, { operand });
  }

  where({ where }: QueryNode): string {
    const conditions = [...this.source.restriction(), ...(where ? [compileCondition(this.scope, where)] : [])];
    if (conditions.length === 0) return '';

    const all = conditions.join(' AND ');
    return ` WHERE ${this.from.joins.length > 0 ? `EXISTS (SELECT 1 FROM ${this.from.render()} WHERE ${all})` : all}`;
  }

  value(sql: string): string {
    return this.from.joins.length > 0 ? `(SELECT ${sql} FROM ${this.from.render()})` : sql;
  }
}

export function compileDelete(compilation: Compilation, query: QueryNode): Statement {
  const { table } = compilation.catalogue.model(query.from);
  const where = new Target(compilation, query, table).where(query);
  return compilation.finish(`DELETE FROM ${compilation.tableName(table)}${where}`);
}

/** @param table holds every column that is assigned */
export function compileUpdate(
  compilation: Compilation,
  query: QueryNode,
  assignments: readonly Assignment[],
  table: Table,
): Statement {
  const sets = assignments.flatMap((assignment) =>
    compileAssignment(new Target(compilation, query, table), assignment),
  );
  const where = new Target(compilation, query, table).where(query);
  return compilation.finish(`UPDATE ${compilation.tableName(table)} SET ${sets.join(', ')}${where}`);
}

function compileAssignment(target: Target, { path, value }: Assignment): string[] {
  const { scope, source } = target;
  const { compilation } = scope;
  const assigned = scope.operand(written(path));

  const set = ({ column, source: holder, label }: Term, sql: (column: Column) => string): string => {
    if (!column || holder !== source || column.formula !== undefined || column.table.primaryKey.includes(column)) {
      throw invalidQuery(`${label} cannot be updated.`, "Only a class's own stored properties can, apart from its id.");
    }
    return `${compilation.dialect.quote(column.name)} = ${sql(column)}`;
  };

  if (value.kind === 'value') {
    if (value.value === null) return termsOf(assigned).map((term) => set(term, () => 'NULL'));
    const bound = (part: Part): string =>
      set(part.term, (column) => compilation.parameter(value, (given) => fitted(column, part, given)));
    return partsOf(scope, assigned).map(bound);
  }

  return pairUp(assigned, compileExpression(scope, value)).map(([term, computed]) => {
    const whole = ({ type }: Term): boolean => type === 'int' || type === 'bigint';
    if (whole(term) && !whole(computed))
      throw invalidQuery(`${term.label} is a whole number, and ${computed.label} may not be.`);

    const { fit = (sql) => sql } = compilation.vendor;
    return set(term, (column) => target.value(column.wide ? computed.sql : fit(computed.sql, column)));
  });
}

/** The servers round a value to its column or refuse it, where SQLite would store it as it is. */
function fitted(column: Column, part: Part, given: unknown): unknown {
  const { type, codec, length, precision } = column;
  const encoded = part.encode(given);
  if (encoded === null) return null;

  const value = roundedFor(column, codec.decode(encoded));
  if (fitsColumn(column, value)) return codec.encode(value);

  const size = type === 'string' ? `${length} characters` : `${precision} digits`;
  throw wrongValue(part.term.label, type === 'int' ? 'a 32-bit number' : `at most ${size}`, given);
}
