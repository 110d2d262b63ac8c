import type { QueryNode } from '../../query/tree/query-node';
import type { Compilation } from '../compilation';
import type { Source } from '../scope/source';
import { orderBy, type OrderClause, type SortKey } from './order';

function bounds(compilation: Compilation, query: QueryNode): { max: string; offset: string | undefined } {
  const parameter = (skip: number): string => compilation.vendor.limit(compilation.parameter(query, Number, skip));
  return { max: parameter(0), offset: query.offset ? parameter(1) : undefined };
}

/** There is always a limit, since MariaDB takes no offset without one. */
export function paging(compilation: Compilation, query: QueryNode): string {
  const { max, offset } = bounds(compilation, query);
  return ` LIMIT ${max}${offset ? ` OFFSET ${offset}` : ''}`;
}

/** PostgreSQL's indexes keep null last, so asking for it first would sort the whole table. */
export function hidesIndex({ vendor }: Compilation, key: SortKey | undefined, root: Source): boolean {
  const column = key?.term.source === root && !key.ignoreCase ? key.term.column : undefined;
  if (!column?.nullable || vendor.direction(false, true) === vendor.direction(false, false)) return false;
  return column.table.indexes.some(({ columns }) => columns[0] === column);
}

interface Page {
  readonly list: readonly string[];
  readonly clauses: readonly OrderClause[];
  readonly descending: boolean;
  rows(list: readonly string[], condition: string): string;
}

/** Reads enough rows with a value and enough without, each from the index, and takes the page from those. */
export function pageInTwoParts(compilation: Compilation, query: QueryNode, page: Page): string {
  const { vendor } = compilation;
  const [first, ...others] = page.clauses as [OrderClause, ...OrderClause[]];
  const list = [
    ...page.list.map((sql, index) => `${sql} AS c${index}`),
    ...page.clauses.map(({ sql }, index) => `${sql} AS k${index}`),
  ];

  const { max, offset } = bounds(compilation, query);
  const enough = [max, offset].flatMap((bound) => (bound ? [vendor.typed(bound, 'int')] : [])).join(' + ');
  const part = (test: string, order: OrderClause[]): string =>
    `(${page.rows(list, `${first.sql} ${test}`)}${orderBy(order)} LIMIT ${enough})`;

  const missing = part('IS NULL', others);
  const present = part('IS NOT NULL', [
    { sql: first.sql, direction: vendor.direction(page.descending, false) },
    ...others,
  ]);

  const columns = page.list.map((_sql, index) => `c${index}`).join(', ');
  const order = orderBy(page.clauses.map(({ direction }, index) => ({ sql: `k${index}`, direction })));
  return `SELECT ${columns} FROM (${missing} UNION ALL ${present}) ${compilation.newAlias()}${order}${paging(compilation, query)}`;
}
