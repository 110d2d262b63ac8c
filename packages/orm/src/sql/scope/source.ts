import type { Column, Table } from '../../model/columns';
import type { EntityModel } from '../../model/entity-model';
import type { HasOneProperty, ToOneProperty } from '../../model/properties';
import type { Compilation } from '../compilation';
import type { EntityOperand, Term } from './term';

/** The tables of a FROM clause. It grows as paths are resolved, so it is rendered last. */
export class From {
  readonly joins: (() => string)[] = [];

  constructor(private readonly first: string) {}

  render(): string {
    return this.first + this.joins.map((join) => join()).join('');
  }

  /** As the right side of a join. */
  renderNested(): string {
    return this.joins.length > 0 ? `(${this.render()})` : this.first;
  }
}

/** One appearance of a domain class in a query. It joins further tables when their columns are asked for. */
export class Source {
  private readonly aliases = new Map<Table, string>();
  private readonly related = new Map<ToOneProperty | HasOneProperty, Source>();
  /** The aliases of the tables that have a row for each of its objects. */
  readonly ownAliases: string[];
  /** The source that a to-one leads here from, so each row of that one has at most one of this. */
  holder: Source | undefined;

  constructor(
    private readonly compilation: Compilation,
    readonly model: EntityModel,
    private readonly from: From,
    private readonly alias: string,
    /** An outer join reaches it, so any column may be null. */
    private readonly optional: boolean,
    private readonly table: Table = model.table,
  ) {
    this.aliases.set(table, alias);
    this.ownAliases = [alias];
  }

  /** Starts a FROM clause at one of a class's tables. */
  static open(compilation: Compilation, model: EntityModel, optional = false, table = model.table): [Source, From] {
    const alias = compilation.newAlias();
    const from = new From(`${compilation.tableName(table)} ${alias}`);
    return [new Source(compilation, model, from, alias, optional, table), from];
  }

  sql(column: Column): string {
    const alias = this.aliasOf(column.table);
    if (column.formula === undefined) return `${alias}.${this.compilation.dialect.quote(column.name)}`;

    // In a subquery of its own, a formula's bare column names cannot be taken for those of a joined table.
    const name = this.compilation.tableName(column.table);
    const inner = alias === name ? this.compilation.newAlias() : name;
    const sameRow = this.sameKey(column.table, inner, column.table, alias);
    return `(SELECT ${column.formula} FROM ${inner === name ? name : `${name} ${inner}`} WHERE ${sameRow})`;
  }

  term(column: Column, label: string): Term {
    const nullable = this.optional || column.nullable || column.formula !== undefined;
    return { kind: 'term', sql: this.sql(column), type: column.type, nullable, label, column, source: this };
  }

  operand(label = this.model.name): EntityOperand {
    const terms = this.table.primaryKey.map((column) => this.term(column, label));
    return { kind: 'entity', model: this.model, terms, label, source: () => this };
  }

  /** What `hydrate` reads. */
  selection(): string[] {
    return this.model.selection.map((column) => this.sql(column));
  }

  /** The primary key of each table that is joined so far. */
  primaryKeys(): string[] {
    return [...this.aliases.keys()].flatMap((table) => table.primaryKey.map((column) => this.sql(column)));
  }

  /** Keeps out the rows of other classes that share the table. */
  restriction(): string[] {
    const values = this.model.discriminatorValues;
    if (!values) return [];
    if (values.length === 0) return ['1 = 0'];

    const list = values.map((value) => this.compilation.constant(value)).join(', ');
    return [`${this.sql(this.model.discriminator!.column)} IN (${list})`];
  }

  /** The object at the other end of a to-one. The join is outer, so a row without one stays in the result. */
  join(property: ToOneProperty | HasOneProperty): Source {
    const known = this.related.get(property);
    if (known) return known;

    const { target } = property;
    const far = property.kind === 'toOne' ? target.table.primaryKey[0]! : property.inverse.column;
    const near = this.sql(property.kind === 'toOne' ? property.column : this.table.primaryKey[0]!);
    const alias = this.compilation.newAlias();

    const link = `${alias}.${this.compilation.dialect.quote(far.name)} = ${near}`;
    const join = ` LEFT JOIN ${this.compilation.tableName(far.table)} ${alias} ON ${link}`;
    this.from.joins.push(() => join);

    const source = new Source(this.compilation, target, this.from, alias, true, far.table);
    source.holder = this;
    this.related.set(property, source);
    return source;
  }

  private aliasOf(table: Table): string {
    const known = this.aliases.get(table);
    if (known) return known;

    const alias = this.compilation.newAlias();
    const inner = !this.optional && this.hasRowIn(table);
    const link = this.sameKey(table, alias, this.table, this.alias);
    const join = ` ${inner ? '' : 'LEFT '}JOIN ${this.compilation.tableName(table)} ${alias} ON ${link}`;

    this.from.joins.push(() => join);
    this.aliases.set(table, alias);
    if (inner) this.ownAliases.push(alias);
    return alias;
  }

  private hasRowIn(table: Table): boolean {
    for (let model: EntityModel | undefined = this.model; model; model = model.parent) {
      if (model.table === table) return true;
    }
    return false;
  }

  private sameKey(table: Table, alias: string, other: Table, otherAlias: string): string {
    const { quote } = this.compilation.dialect;
    return table.primaryKey
      .map((column, index) => `${alias}.${quote(column.name)} = ${otherAlias}.${quote(other.primaryKey[index]!.name)}`)
      .join(' AND ');
  }
}
