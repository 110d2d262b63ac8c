import { convertValue, isUntrusted, ValidationError } from '@sangreal/validation';
import { andThen, type MaybePromise } from '../../connection/statement';
import type { Domain } from '../../domain';
import { Orm } from '../../orm';
import { aggregate, draftOf, SELF } from '../tree/build';
import type { AggregateName, Expression, QueryNode } from '../tree/query-node';
import { runQuery } from './run-query';

/** One page of a result, which also knows the size of the whole. */
export type PagedResult<T> = T[] & { readonly totalCount: number };

export function findOne<T>(query: QueryNode): MaybePromise<T | null> {
  const one = draftOf(query);
  one.max = Math.min(query.max ?? 1, 1);
  return andThen(runQuery<T>(one), (found) => found[0] ?? null);
}

export function isPaged(query: QueryNode): boolean {
  return query.max !== undefined || query.offset !== undefined;
}

/** The same objects, as a query that has only a condition. */
export function conditionOnly(query: QueryNode): QueryNode {
  const { from, alias, where, cache } = query;
  if (!isPaged(query) && !query.joins?.length) return { from, alias, where, cache };
  return { from, where: { kind: 'inQuery', left: SELF, query: { ...query, select: undefined, lock: false } }, cache };
}

export function totalOf(query: QueryNode, name: AggregateName, operand?: Expression): QueryNode {
  const total = draftOf(conditionOnly(query));
  total.select = [aggregate(name, operand)];
  return total;
}

export function runTotal<T>(total: QueryNode): MaybePromise<T> {
  return andThen(runQuery<T>(total), (rows) => rows[0]!);
}

/** Counts the rows that a query has without its `max` and `offset`. */
export function countAll(query: QueryNode): MaybePromise<number> {
  const whole = draftOf(query);
  whole.max = whole.offset = undefined;
  if (!query.select) return runTotal(totalOf(whole, 'count'));
  return runTotal({ ...whole, lock: false, fetch: undefined, countRows: true });
}

export async function runPage<T>(query: QueryNode): Promise<PagedResult<T>> {
  const rows = await runQuery<T>(query);
  const { max = Infinity, offset = 0 } = query;

  // A page that is not full is the last one, which says how many there are.
  const last = rows.length < max && (rows.length > 0 || offset === 0);
  const totalCount = last ? offset + rows.length : await countAll(query);
  return Object.defineProperty(rows, 'totalCount', { value: totalCount }) as PagedResult<T>;
}

export async function findOrCreate<T>(query: QueryNode, values: object, save: boolean): Promise<T> {
  const found = await findOne<T>(query);
  if (found) return found;

  // The search has shown that each value converts.
  const { properties } = Orm.current().model(query.from);
  const converted = Object.entries(values).map(([name, given]) => {
    const property = properties.get(name);
    return [name, property?.kind === 'value' ? convertValue(property.type, given) : given];
  });

  const type = query.from as unknown as { create(values: object): Domain };
  const created = type.create(isUntrusted(values) ? values : Object.fromEntries(converted));
  if (!save || (await created.save({ failOnError: false }))) return created as T;

  // Somebody else may have just saved the same values, and won at the unique index.
  const winner = await findOne<T>({ ...query, cache: false });
  if (!winner) throw new ValidationError(created.errors);
  return winner;
}
