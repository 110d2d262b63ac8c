import type { Class } from '@sangreal/core';
import { isStored, queryTree, runQuery, type QueryNode } from '@sangreal/orm';
import { classOf, valueOf, type Field } from './field';

/** The most rows that a page loads for one association or one choice. */
export const MOST_LOADED = 200;

export interface Members {
  /** Each member with its key, if the collection is a map. */
  readonly entries: readonly (readonly [key: string | undefined, member: unknown])[];
  /** It is more than the entries when the collection is too large to load. */
  readonly total: number;
}

function membersQuery(bean: object, field: Field): QueryNode {
  const { compare, property, SELF, value } = queryTree;
  const joins = [{ of: property(field.name), alias: 'member', outer: false }];
  return { from: classOf(bean), joins, where: compare('=', SELF, value(bean)), order: [] };
}

/** How many members a stored collection has. */
export async function countMembers(bean: object, field: Field): Promise<number> {
  const [count = 0] = await runQuery<number>({ ...membersQuery(bean, field), select: [queryTree.aggregate('count')] });
  return count;
}

/** What a collection holds. Of a large one, only the first few are loaded. */
export async function membersOf(bean: object, field: Field, few = 10): Promise<Members> {
  const total = field.stored && isStored(bean) ? await countMembers(bean, field) : 0;
  const isMap = field.stored?.shape === 'map';

  if (total > MOST_LOADED) {
    const member = queryTree.property('', 'member');
    const select = isMap ? [{ kind: 'key', alias: 'member' } as const, member] : [member];
    const first = await runQuery({ ...membersQuery(bean, field), select, max: few });
    return { entries: first.map((row) => (isMap ? (row as [string, unknown]) : [undefined, row])), total };
  }

  const loaded = ((await valueOf(bean, field)) ?? []) as Iterable<unknown>;
  const entries = Array.from(loaded, (entry) => (isMap ? (entry as [string, unknown]) : ([undefined, entry] as const)));
  return { entries, total: entries.length };
}

/** Whether a class has too many rows for a list of choices. It reads no more of the table than it must. */
export async function hasManyRows(type: Class): Promise<boolean> {
  const select = [queryTree.property('id')];
  return (await runQuery({ from: type, select, order: [], offset: MOST_LOADED, max: 1 })).length > 0;
}
