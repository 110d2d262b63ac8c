import type { SortOrder } from '../../model/entity-model';
import { property } from '../../query/tree/build';
import type { Expression, OrderNode } from '../../query/tree/query-node';
import type { Scope } from '../scope/scope';
import { invalidQuery, termsOf, TEXT_TYPES, type Term } from '../scope/term';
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

/**
 * @param unique tells the rows apart, so that pages neither repeat nor skip one. It runs in the direction of the last
 * key, in which an index on that key already holds the rows.
 * @param members tells apart the rows of one object, which keep the order of their collection
 */
export function orderBy(
  scope: Scope,
  keys: readonly SortKey[],
  unique: readonly Term[],
  members: readonly Term[] = [],
): string {
  const { vendor } = scope.compilation;
  const descending = keys.at(-1)?.descending ?? false;
  const tieBreaks = [
    ...unique.map((term) => ({ term, descending })),
    ...members.map((term) => ({ term, descending: false })),
  ].filter(({ term }) => term.type !== 'json' && !keys.some((key) => key.term.sql === term.sql && !key.ignoreCase));

  const clauses = [...keys, ...tieBreaks].flatMap((key: SortKey) => {
    const { sql, type, nullable } = key.term;
    const direction = vendor.direction(key.descending, nullable);

    if (key.ignoreCase && TEXT_TYPES.includes(type)) return [vendor.fold(sql) + direction];
    if (type !== 'decimal' || !vendor.decimal.key) return [sql + direction];
    // The float is right for all but the longest numbers, and an index can hold it.
    return [vendor.widen(sql, 'float') + direction, vendor.decimal.key(sql) + direction];
  });
  return clauses.length > 0 ? ` ORDER BY ${clauses.join(', ')}` : '';
}
