import type { Class } from '@sangreal/core';
import { andThen, type MaybePromise } from '../../connection/statement';
import { Orm } from '../../orm';
import { checkFetchPaths, fetchAssociations } from '../../persistence/fetch';
import { idKey, toId } from '../../persistence/ids';
import { withOptions } from '../options';
import { compare, SELF, value } from '../tree/build';
import type { QueryNode } from '../tree/query-node';
import { loadByIds } from './load';
import { requireTransaction, runQuery } from './run-query';

export function getById(type: Class, given: unknown, options?: unknown): MaybePromise<object | null> {
  if (options !== undefined) return getAllById(withOptions({ from: type }, options), [given]).then(firstOf);

  const orm = Orm.current();
  const model = orm.model(type);
  const id = toId(model, given);
  if (id === undefined) return null;

  const session = orm.session();
  return session.find(model, id) ?? andThen(loadByIds(model, [id], { session }), firstOf);
}

const firstOf = (objects: (object | null)[]): object | null => objects[0] ?? null;

/** In the order of the ids, with null for one that is missing or malformed. */
export async function getAllById(
  { from, fetch, lock, cache, readOnly }: QueryNode,
  given: readonly unknown[],
  session = Orm.current().session(),
): Promise<(object | null)[]> {
  const { orm } = session;
  const model = orm.model(from);
  if (lock) requireTransaction(orm);
  if (fetch) checkFetchPaths(model, fetch);

  const ids = given.map((each) => toId(model, each));
  const found = new Map<unknown, object>();
  const missing = new Map<unknown, unknown>();

  for (const id of ids.filter((each) => each !== undefined)) {
    const known = lock ? undefined : session.find(model, id);
    if (known) found.set(idKey(model, id), known);
    else missing.set(idKey(model, id), id);
  }

  const loaded =
    missing.size > 0 ? await loadByIds(model, [...missing.values()], { session, lock, cache, readOnly }) : [];
  for (const object of loaded) found.set(idKey(model, toId(model, object)), object);

  if (fetch) await fetchAssociations(model, [...found.values()], fetch);
  return ids.map((id) => (id === undefined ? null : (found.get(idKey(model, id)) ?? null)));
}

export function existsById(type: Class, given: unknown): MaybePromise<boolean> {
  const id = toId(Orm.current().model(type), given);
  return id !== undefined && anyRow({ from: type, where: compare('=', SELF, value(id)) });
}

const ONE = [value(1)];

export function anyRow(query: QueryNode): MaybePromise<boolean> {
  const probe = { ...query, select: ONE, order: [], max: Math.min(query.max ?? 1, 1), fetch: undefined };
  return andThen(runQuery(probe), (rows) => rows.length > 0);
}
