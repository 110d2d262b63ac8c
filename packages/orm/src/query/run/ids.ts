import type { EntityModel } from '../../model/entity-model';
import type { Orm } from '../../orm';
import { written } from '../tree/build';
import type { PropertyNode, QueryNode } from '../tree/query-node';
import { runQuery } from './run-query';

export function idParts(model: EntityModel): PropertyNode[] {
  return model.id.parts.map(({ kind, name }) => written(kind === 'toOne' ? `${name}.id` : name));
}

/** The ids of a query's objects, which are not loaded. */
export async function selectIds(orm: Orm, query: QueryNode): Promise<unknown[]> {
  const model = orm.model(query.from);
  const rows = await runQuery({ ...query, select: idParts(model), fetch: undefined, cache: false }, orm);
  if (model.id.generator !== 'composite') return rows;

  const { parts } = model.id;
  const tuples = (parts.length > 1 ? rows : rows.map((row) => [row])) as unknown[][];
  return tuples.map((row) => Object.fromEntries(parts.map(({ name }, index) => [name, row[index]])));
}
