import type { Dialect } from '../sql/dialects/dialect';
import type { ColumnDefinition, IndexDefinition, TableDefinition } from './table-definition';

// MariaDB's keys hold 3,072 bytes, at four a character. This leaves room for some numbers beside the text.
const MOST_CHARACTERS = 740;

/**
 * The statement for an index that is too wide for MariaDB, on the starts of its columns, which TypeORM cannot express.
 * MariaDB copes by itself with a unique index, and with one on a single column.
 */
export function prefixedIndexSql(
  table: TableDefinition,
  index: IndexDefinition,
  { name, quote }: Dialect,
): string | undefined {
  if (name !== 'mariadb' || index.unique || index.columns.length === 1) return undefined;

  const columns = index.columns.flatMap((wanted) => table.columns.filter((column) => column.name === wanted));
  const widths = columns.map(widthOf);
  if (widths.reduce((sum, width) => sum + width) <= MOST_CHARACTERS) return undefined;

  const share = Math.floor(MOST_CHARACTERS / widths.filter(Boolean).length);
  const parts = columns.map((column) => quote(column.name) + (widthOf(column) > share ? `(${share})` : ''));
  return `CREATE INDEX ${quote(index.name)} ON ${quote(table.name)} (${parts.join(', ')})`;
}

function widthOf({ type, length = 0 }: ColumnDefinition): number {
  return ['text', 'json', 'binary'].includes(type) ? Infinity : type === 'uuid' ? 36 : length;
}
