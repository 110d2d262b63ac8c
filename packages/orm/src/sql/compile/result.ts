import type { EntityModel } from '../../model/entity-model';
import type { CollectionProperty, HasOneProperty } from '../../model/properties';
import type { QueryNode } from '../../query/tree/query-node';
import type { Compilation, Statement } from '../compilation';
import type { Codec } from '../dialects/dialect';
import { openMembers } from '../scope/members';
import { Scope } from '../scope/scope';
import { invalidQuery, termsOf, type Operand } from '../scope/term';
import { inListSql, partsOf } from './comparison';
import { orderBy, orderClauses, orderNodes, sortKeys } from './order';
import { compileSelect } from './select';

/** Where one selected value starts in a row, and how to read it. */
export type Output = { readonly offset: number } & (
  { readonly model: EntityModel } | { readonly model?: undefined; readonly codec: Codec }
);

export interface SelectStatement extends Statement {
  readonly outputs: readonly Output[];
}

export function compileQuery(compilation: Compilation, query: QueryNode): SelectStatement {
  if (query.countRows) return compileRowCount(compilation, query);

  const select = compileSelect(compilation, query);
  return statementFor(compilation, select.selected, select.render);
}

function compileRowCount(compilation: Compilation, query: QueryNode): SelectStatement {
  const { selected, render } = compileSelect(compilation, { ...query, order: [] });
  const rows = render(selected.flatMap(termsOf).map(({ sql }, index) => `${sql} AS c${index}`));

  const statement = compilation.finish(`SELECT COUNT(*) FROM (${rows}) ${compilation.newAlias()}`);
  return { ...statement, outputs: [{ offset: 0, codec: compilation.dialect.codecs.int }] };
}

/** The members of many owners, as rows of the member, the owner's id and the key if there is one. */
export function compileMembers(
  compilation: Compilation,
  property: CollectionProperty | HasOneProperty,
  ownerIds: readonly unknown[],
): SelectStatement {
  const { from, owner, member, key, restriction } = openMembers(compilation, property, false);
  const scope = new Scope(compilation, member);

  const where = [inListSql(compilation, partsOf(scope, owner), ownerIds, ownerIds), ...restriction].join(' AND ');
  const sort = property.kind === 'toMany' ? sortKeys(scope, orderNodes(property.sort)) : [];
  const order = orderBy(
    orderClauses(compilation.vendor, key ? [{ term: key, descending: false }] : sort, termsOf(member)),
  );

  const render = (list: readonly string[]): string =>
    `SELECT ${list.join(', ')} FROM ${from.render()} WHERE ${where}${order}`;
  return statementFor(compilation, key ? [member, owner, key] : [member, owner], render);
}

function statementFor(
  compilation: Compilation,
  selected: readonly Operand[],
  render: (list: readonly string[]) => string,
): SelectStatement {
  const list: string[] = [];

  const outputs = selected.map((operand): Output => {
    const offset = list.length;
    if (operand.kind === 'embedded') throw invalidQuery(`Select the properties of ${operand.label} one by one.`);

    if (operand.kind === 'entity') {
      list.push(...operand.source().selection());
      return { offset, model: operand.model };
    }
    list.push(operand.sql);
    return { offset, codec: operand.column?.codec ?? compilation.dialect.codecs[operand.type] };
  });

  return { ...compilation.finish(render(list)), outputs };
}
