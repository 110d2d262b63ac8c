import type { QueryNode } from '../../query/tree/query-node';
import type { Scope } from '../scope/scope';
import { invalidQuery, termsOf, type Operand, type Term } from '../scope/term';
import { comparable, comparisonKey, pairUp } from './comparison';
import { compileSelect, type Select } from './select';

function singleValued(scope: Scope, query: QueryNode): [Select, Operand] {
  const select = compileSelect(scope.compilation, query, scope);
  if (select.selected.length !== 1) throw invalidQuery('A subquery must select one value.');
  return [select, select.selected[0]!];
}

export function scalarSubquery(scope: Scope, query: QueryNode): Term {
  const [select, operand] = singleValued(scope, query);
  const [term, ...others] = termsOf(operand) as [Term, ...Term[]];
  if (others.length > 0) throw invalidQuery(`A subquery must select one value, and ${operand.label} has several.`);

  return { kind: 'term', sql: `(${select.render([term.sql])})`, type: term.type, nullable: true, label: term.label };
}

export function existsSubquery(scope: Scope, query: QueryNode): string {
  return `EXISTS (${compileSelect(scope.compilation, query, scope).render(['1'])})`;
}

export function inSubquery(scope: Scope, left: Operand, query: QueryNode): string {
  const [select, right] = singleValued(scope, query);
  const pairs = pairUp(comparable(left), right);
  const key = comparisonKey(scope.compilation.vendor, pairs.flat(), false);

  let rows = select.render(pairs.map(([, term], index) => `${key(term.sql)} AS c${index}`));
  // MariaDB allows no limit directly inside IN.
  if (query.max !== undefined || query.offset !== undefined) {
    rows = `SELECT * FROM (${rows}) ${scope.compilation.newAlias()}`;
  }
  return `(${pairs.map(([term]) => key(term.sql)).join(', ')}) IN (${rows})`;
}
