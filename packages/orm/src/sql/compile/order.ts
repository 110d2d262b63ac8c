import type { SortOrder } from '../../model/entity-model';
import { property } from '../../query/tree/build';
import type { Expression, OrderNode } from '../../query/tree/query-node';
import type { Scope } from '../scope/scope';
import { invalidQuery, termsOf, TEXT_TYPES, type Term } from '../scope/term';
import type { Vendor } from '../vendors/vendor';
import { comparable } from './comparison';
import { compileExpression } from './expression';

export interface SortKey {
  readonly term: Term;
  readonly descending: boolean;
  readonly ignoreCase?: boolean | undefined;
}

export function orderNodes(sort: readonly SortOrder[]): OrderNode[] {
  return sort.map(({ path, descending }) => ({ by: property(path), descending }));
}

/** To SQL, `order by 1` means the first column, where here it would mean nothing. */
export function varying(node: Expression): Expression {
  if (node.kind === 'value') throw invalidQuery('A literal or a parameter cannot be sorted, grouped or distinct.');
  return node;
}

export function sortKeys(scope: Scope, order: readonly OrderNode[]): SortKey[] {
  const sorting = scope.under({ ...scope.rules, sorting: true });

  return order.flatMap(({ by, descending, ignoreCase }) => {
    const operand = comparable(compileExpression(sorting, varying(by)));
    if (operand.kind === 'embedded')
      throw invalidQuery(`${operand.label} is an object. Sort by one of its properties.`);
    return termsOf(operand).map((term) => ({ term, descending, ignoreCase }));
  });
}

/** One expression of an ORDER BY clause. */
export interface OrderClause {
  readonly sql: string;
  readonly direction: string;
}

/**
 * @param unique tells the rows apart, so that pages neither repeat nor skip one. It runs in the direction of the last
 * key, in which an index on that key already holds the rows.
 * @param members tells apart the rows of one object, which keep the order of their collection
 */
export function orderClauses(
  vendor: Vendor,
  keys: readonly SortKey[],
  unique: readonly Term[],
  members: readonly Term[] = [],
): OrderClause[] {
  const descending = keys.at(-1)?.descending ?? false;
  const tieBreaks = [
    ...unique.map((term) => ({ term, descending })),
    ...members.map((term) => ({ term, descending: false })),
  ];
  const adds = ({ term }: SortKey): boolean =>
    term.type !== 'json' && !keys.some((key) => key.term.sql === term.sql && !key.ignoreCase);

  return [...keys, ...tieBreaks.filter(adds)].flatMap((key: SortKey) => {
    const direction = vendor.direction(key.descending, key.term.nullable);
    return expressionsOf(vendor, key).map((sql) => ({ sql, direction }));
  });
}

function expressionsOf(vendor: Vendor, { term: { sql, type }, ignoreCase }: SortKey): string[] {
  if (ignoreCase && TEXT_TYPES.includes(type)) return [vendor.fold(sql)];
  // The float is right for all but the longest numbers, and an index can hold it. SQLite uses none for a CAST.
  return type === 'decimal' && vendor.decimal.key ? [`${sql} + 0.0`, vendor.decimal.key(sql)] : [sql];
}

export function orderBy(clauses: readonly OrderClause[]): string {
  return clauses.length > 0 ? ` ORDER BY ${clauses.map(({ sql, direction }) => sql + direction).join(', ')}` : '';
}
