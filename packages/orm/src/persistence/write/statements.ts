import type { Column, Table } from '../../model/columns';
import type { Dialect } from '../../sql/dialects/dialect';

// Enough for any class's usual changes; past it, the rarer statements are built each time.
const MOST_STATEMENTS_A_TABLE = 200;

const texts = new WeakMap<Table, Map<string, string>>();

/** The text of a statement on a table, built once for each key. */
export function statementFor(table: Table, key: string, build: () => string): string {
  let known = texts.get(table);
  if (!known) texts.set(table, (known = new Map()));

  let sql = known.get(key);
  if (sql === undefined) {
    sql = build();
    if (known.size < MOST_STATEMENTS_A_TABLE) known.set(key, sql);
  }
  return sql;
}

export function insertSql(
  { quote, placeholder, name }: Dialect,
  table: Table,
  columns: readonly string[],
  rows = 1,
): string {
  const into = `INSERT INTO ${quote(table.name)}`;
  if (columns.length === 0) return name === 'mariadb' ? `${into} () VALUES ()` : `${into} DEFAULT VALUES`;

  const tuple = (row: number): string =>
    columns.map((_, index) => placeholder(row * columns.length + index + 1)).join(', ');
  const tuples = Array.from({ length: rows }, (_, row) => `(${tuple(row)})`);
  return `${into} (${columns.map(quote).join(', ')}) VALUES ${tuples.join(', ')}`;
}

export function updateSql(dialect: Dialect, table: Table, set: readonly Column[], where: readonly Column[]): string {
  const assignments = equalities(dialect, set, 0).join(', ');
  return `UPDATE ${dialect.quote(table.name)} SET ${assignments} ${whereSql(dialect, where, set.length)}`;
}

export function deleteSql(dialect: Dialect, table: Table, where: readonly Column[]): string {
  return `DELETE FROM ${dialect.quote(table.name)} ${whereSql(dialect, where)}`;
}

export function deleteAmongSql({ quote, placeholder }: Dialect, column: Column, count: number): string {
  const values = Array.from({ length: count }, (_, index) => placeholder(index + 1));
  return `DELETE FROM ${quote(column.table.name)} WHERE ${quote(column.name)} IN (${values.join(', ')})`;
}

export function selectSql(dialect: Dialect, expression: string, table: Table, where: readonly Column[]): string {
  return `SELECT ${expression} FROM ${dialect.quote(table.name)} ${whereSql(dialect, where)} LIMIT 1`;
}

function whereSql(dialect: Dialect, columns: readonly Column[], before = 0): string {
  return `WHERE ${equalities(dialect, columns, before).join(' AND ')}`;
}

function equalities({ quote, placeholder }: Dialect, columns: readonly Column[], before: number): string[] {
  return columns.map(({ name }, index) => `${quote(name)} = ${placeholder(before + index + 1)}`);
}
