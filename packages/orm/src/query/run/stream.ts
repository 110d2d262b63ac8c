import { Orm } from '../../orm';
import { Session } from '../../persistence/session';
import { invalidOption, toCount, type ListOptions } from '../options';
import { and, compare, narrowed, or, SELF, value } from '../tree/build';
import type { ConditionNode, PropertyNode, QueryNode } from '../tree/query-node';
import { getAllById } from './by-id';
import { idParts, selectIds } from './ids';
import { isPaged } from './results';
import { runQuery } from './run-query';

export interface StreamOptions<T> extends ListOptions<T> {
  /** How many objects are in memory at a time; 1,000 unless stated. */
  batchSize?: number | undefined;
}

const BATCH_SIZE = 1000;

/**
 * Each batch is a statement and a session of its own. No connection is held between them, so the loop may run other
 * queries, and nothing keeps an object that the loop has let go.
 */
export async function* stream<T>(query: QueryNode, batchSize?: number): AsyncGenerator<T> {
  const size = toCount('batchSize', batchSize) ?? BATCH_SIZE;
  if (size === 0) throw invalidOption('"batchSize" must be 1 or more.');

  const orm = Orm.current();
  await orm.session().beforeQuery();

  // The mapping's order decides which rows a page has.
  const sorted = query.order?.length || (isPaged(query) && orm.model(query.from).sort.length > 0);

  for await (const batch of sorted ? sortedBatches(orm, query, size) : batchesById(orm, query, size)) {
    for (const object of batch) if (object) yield object as T;

    // A save moves an object into the session of the loop.
    const session = orm.sharedSession();
    if (session) for (const object of batch) if (object) session.evict(object);
  }
}

/** Each batch starts after the last id of the one before, so the last costs no more than the first. */
async function* batchesById(orm: Orm, query: QueryNode, size: number): AsyncGenerator<unknown[]> {
  const parts = idParts(orm.model(query.from));

  // Without this end, a loop that saves new objects would meet them, and never finish.
  const [end] = await runQuery(
    { from: query.from, select: parts, order: [{ by: SELF, descending: true }], max: 1 },
    orm,
  );
  if (end === undefined) return;

  const bounded = narrowed(query, beyond(parts, parts.length > 1 ? (end as unknown[]) : [end], '<', '<='));
  let next: QueryNode = { ...bounded, order: [{ by: SELF, descending: false }] };

  for (let left = query.max ?? Infinity; left > 0; left -= size) {
    const batch = await runQuery<Record<string, unknown>>(
      { ...next, max: Math.min(size, left) },
      orm,
      new Session(orm),
    );
    const last = batch.length === size && parts.map(({ path }) => valueAt(batch.at(-1), path));

    yield batch;
    if (!last) return;
    next = { ...narrowed(bounded, beyond(parts, last, '>', '>')), order: next.order, offset: undefined };
  }
}

/** The ids are read first. A loop may change the very values that it is sorted by, and still meets each row once. */
async function* sortedBatches(orm: Orm, query: QueryNode, size: number): AsyncGenerator<unknown[]> {
  const ids = await selectIds(orm, query);

  for (let start = 0; start < ids.length; start += size) {
    yield getAllById({ ...query, cache: false }, ids.slice(start, start + size), new Session(orm));
  }
}

function valueAt(object: unknown, path: string): unknown {
  return path.split('.').reduce((owner, name) => (owner as Record<string, unknown>)[name], object);
}

/** Compares ids part by part. `last` is the operator for the last part. */
function beyond(parts: PropertyNode[], values: unknown[], operator: '<' | '>', last: '<=' | '>'): ConditionNode {
  const [part, ...others] = parts as [PropertyNode, ...PropertyNode[]];
  const given = value(values[0]);
  if (others.length === 0) return compare(last, part, given);

  const tie = and([compare('=', part, given), beyond(others, values.slice(1), operator, last)]);
  return or([compare(operator, part, given), tie]);
}
