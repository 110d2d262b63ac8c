import type { Column } from '../../model/columns';
import type { CollectionProperty, HasOneProperty } from '../../model/properties';
import type { Compilation } from '../compilation';
import { From, Source } from './source';
import type { EntityOperand, Term } from './term';

/** The rows of a collection, as a FROM clause of their own that a query can join or look into. */
export interface Members {
  readonly from: From;
  /** Holds the owner's id. */
  readonly owner: Term;
  readonly member: EntityOperand | Term;
  /** The list position or map key. */
  readonly key: Term | undefined;
  readonly restriction: readonly string[];
}

export function openMembers(
  compilation: Compilation,
  property: CollectionProperty | HasOneProperty,
  optional: boolean,
): Members {
  const label = `${property.owner.name}.${property.name}`;

  if (property.kind === 'hasOne' || (property.kind === 'toMany' && !property.elementColumn)) {
    const ownerColumn = property.kind === 'hasOne' ? property.inverse.column : property.ownerColumn;
    const indexColumn = property.kind === 'hasOne' ? undefined : property.indexColumn;
    const [source, from] = Source.open(compilation, property.target, optional);

    return {
      from,
      owner: source.term(ownerColumn, label),
      member: source.operand(label),
      key: indexColumn && source.term(indexColumn, label),
      restriction: source.restriction(),
    };
  }

  const { quote } = compilation.dialect;
  const alias = compilation.newAlias();
  const from = new From(`${compilation.tableName(property.table)} ${alias}`);
  const term = (column: Column): Term => {
    const sql = `${alias}.${quote(column.name)}`;
    return { kind: 'term', sql, type: column.type, nullable: optional || column.nullable, label, column };
  };

  const element = term(property.elementColumn!);
  const key = property.indexColumn && term(property.indexColumn);
  const rows = { from, owner: term(property.ownerColumn), key, restriction: [] };
  if (property.kind === 'values') return { ...rows, member: element };

  const { target } = property;
  let source: Source | undefined;
  const joinTarget = (): Source => {
    const targetAlias = compilation.newAlias();
    const link = `${targetAlias}.${quote(target.table.primaryKey[0]!.name)} = ${element.sql}`;
    const join = ` JOIN ${compilation.tableName(target.table)} ${targetAlias} ON ${link}`;
    from.joins.push(() => join);
    return new Source(compilation, target, from, targetAlias, optional);
  };

  return {
    ...rows,
    member: { kind: 'entity', model: target, terms: [element], label, source: () => (source ??= joinTarget()) },
  };
}

/** The conditions that tie members to one owner. */
export function linkTo(owner: EntityOperand, members: Members): string[] {
  return [`${members.owner.sql} = ${owner.terms[0]!.sql}`, ...members.restriction];
}
