import { SELF } from '../../query/tree/build';
import type { QueryNode } from '../../query/tree/query-node';
import type { Compilation } from '../compilation';
import { Scope } from '../scope/scope';
import { Source } from '../scope/source';
import { invalidQuery, termsOf, type Operand } from '../scope/term';
import { comparable } from './comparison';
import { compileCondition } from './condition';
import { compileExpression } from './expression';
import { Grouping } from './grouping';
import { Joins } from './joins';
import { orderBy, orderClauses, orderNodes, sortKeys, varying, type SortKey } from './order';
import { hidesIndex, pageInTwoParts, paging } from './paging';

/** A select statement with its list left open, since a subquery needs an object's key and a result all its columns. */
export interface Select {
  readonly selected: readonly Operand[];
  render(list: readonly string[]): string;
}

export function compileSelect(compilation: Compilation, query: QueryNode, outer?: Scope): Select {
  const model = compilation.catalogue.model(query.from);
  const [source, from] = Source.open(compilation, model);
  const self = source.operand();
  const joins = new Joins(from);

  let scope = (outer ?? new Scope(compilation, self)).enter({ operand: self }, query.alias);
  for (const join of query.joins ?? []) scope = joins.add(scope, join);

  const where = source.restriction();
  if (query.where) where.push(compileCondition(scope, query.where));

  // What the result, `having` and the order use, to check against the grouping.
  const used: Operand[] = [];
  let aggregates = false;
  const joining = scope.under({ cross: (place) => joins.cross(scope, place) });
  const results = scope.under({
    ...joining.rules,
    onAggregate: () => (aggregates = true),
    onProperty: (operand) => used.push(operand),
  });

  const grouped = (query.groupBy ?? []).map((node) => comparable(compileExpression(joining, varying(node))));
  const selected = (query.select ?? [SELF]).map((node) =>
    compileExpression(results, query.distinct ? varying(node) : node),
  );
  const having = query.having && compileCondition(results, query.having);

  // Instances come once each, however many members of a joined collection matched.
  const onceEach = !query.select && !query.groupBy && joins.memberTerms.length > 0;
  const distinctRows = query.distinct === true && query.select !== undefined;
  if (onceEach) grouped.push(self);
  else if (distinctRows && grouped.length === 0 && !aggregates) grouped.push(...selected.map(comparable));

  const groups = grouped.length > 0 || aggregates || having !== undefined;
  const paged = query.max !== undefined || query.offset !== undefined;
  const order = query.order ?? (groups && !onceEach ? [] : orderNodes(model.sort));
  const ordered = query.order?.length !== 0 && (!outer || paged);

  // Sorting never adds a join to a collection, which would add rows.
  const sorting = scope.under({ ...(groups ? results.rules : {}), cross: (place) => joins.crossed(place) });
  const keys = ordered ? sortKeys(sorting, order) : [];
  const grouping = groups ? new Grouping(grouped, used) : undefined;
  if (groups && query.lock) throw invalidQuery('A query that groups, totals or joins its rows cannot lock them.');

  const repeats = distinctRows && (query.groupBy !== undefined || aggregates);
  if (repeats) checkSelected(keys, selected.map(comparable));

  const unique = groups ? (repeats ? selected : grouped).flatMap(termsOf) : self.terms;
  const members = groups ? [] : joins.memberTerms;

  const clauses = ordered ? orderClauses(compilation.vendor, keys, unique, members) : [];

  const rows = (list: readonly string[], ...more: string[]): string =>
    `SELECT ${repeats ? 'DISTINCT ' : ''}${list.join(', ')} FROM ${from.render()}` +
    (where.length + more.length > 0 ? ` WHERE ${[...where, ...more].join(' AND ')}` : '') +
    (grouping?.render() ?? '') +
    (having ? ` HAVING ${having}` : '');

  const render = (list: readonly string[]): string => {
    if (paged && !groups && !outer && !query.lock && hidesIndex(compilation, keys[0], source)) {
      return pageInTwoParts(compilation, query, { list, rows, clauses, descending: keys[0]!.descending });
    }
    const lock = query.lock ? compilation.vendor.lock(source.ownAliases) : '';
    return rows(list) + orderBy(clauses) + (paged ? paging(compilation, query) : '') + lock;
  };
  return { selected, render };
}

function checkSelected(keys: readonly SortKey[], selected: readonly Operand[]): void {
  const list = selected.flatMap(termsOf).map(({ sql }) => sql);
  const missing = keys.find(({ term }) => !list.includes(term.sql));
  if (missing) throw invalidQuery(`Distinct rows cannot be sorted by ${missing.term.label}, which they do not hold.`);
}
