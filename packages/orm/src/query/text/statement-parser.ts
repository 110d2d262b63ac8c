import { didYouMean, type Class } from '@sangreal/core';
import type { Assignment, Expression, JoinNode, OrderNode, QueryNode } from '../tree/query-node';
import { ExpressionParser } from './expression-parser';
import type { Parameters } from './parameters';
import { Tokens } from './tokens';

export type ParsedStatement =
  | { readonly kind: 'select' | 'delete'; readonly query: QueryNode }
  | { readonly kind: 'update'; readonly query: QueryNode; readonly assignments: readonly Assignment[] };

/** Reads a query string into the tree. Property names are left for the compiler to check. */
export function parseStatement(text: string, classes: readonly Class[], parameters: Parameters): ParsedStatement {
  return new StatementParser(new Tokens(text), classes, parameters).statement();
}

class StatementParser extends ExpressionParser {
  constructor(
    tokens: Tokens,
    private readonly classes: readonly Class[],
    parameters: Parameters,
  ) {
    super(tokens, parameters);
  }

  statement(): ParsedStatement {
    const { tokens } = this;
    const statement: ParsedStatement = tokens.take('update')
      ? this.update()
      : tokens.take('delete', 'from') || tokens.take('delete')
        ? { kind: 'delete', query: { ...this.root(), where: this.clause('where') } }
        : { kind: 'select', query: this.select() };

    if (tokens.peek().kind !== 'end') throw tokens.error('Expected the end of the query');
    return statement;
  }

  protected select(): QueryNode {
    const { tokens } = this;
    const names = new Map<string, Expression>();

    const selects = tokens.take('select');
    const distinct = selects && tokens.take('distinct');
    const items = selects ? tokens.list(() => this.selectItem(names)) : undefined;

    tokens.expect('from');
    const root = this.root();
    const { joins, fetch } = this.joins(root.alias);

    // A name from the select list stands for its value.
    const item = (): Expression => {
      const node = this.expression();
      return (node.kind === 'property' && names.get(node.path)) || node;
    };

    const where = this.clause('where');
    const groupBy = this.byClause('group', item);
    const having = this.clause('having');
    const order = this.byClause('order', (): OrderNode => ({
      by: item(),
      descending: !tokens.take('asc') && tokens.take('desc'),
    }));

    // The objects themselves come once each, which is all that "distinct" or "fetch" asks.
    const [first] = items ?? [];
    const onlyRoot = items?.length === 1 && first?.kind === 'property' && first.path === root.alias;
    const select = onlyRoot && (distinct || fetch) ? undefined : items;
    return { ...root, joins, where, select, distinct, groupBy, having, order, fetch };
  }

  private update(): ParsedStatement {
    const root = this.root();
    this.tokens.expect('set');

    const assignments = this.tokens.list((): Assignment => {
      const { path } = this.path();
      this.tokens.expect('=');
      return { path, value: this.expression() };
    });
    return { kind: 'update', query: { ...root, where: this.clause('where') }, assignments };
  }

  private selectItem(names: Map<string, Expression>): Expression {
    const item = this.expression();
    if (this.tokens.sees('as')) names.set(this.alias()!, item);
    return item;
  }

  private root(): { from: Class; alias: string | undefined } {
    const token = this.tokens.next();
    if (token.kind !== 'word') throw this.tokens.error('Expected a domain class', token);

    const from = this.classes.find(({ name }) => name === token.text);
    if (from) return { from, alias: this.alias() };

    const hint = didYouMean(
      token.text,
      this.classes.map(({ name }) => name),
    );
    throw this.tokens.error('Unknown domain class', token, hint);
  }

  private alias(): string | undefined {
    const required = this.tokens.take('as');
    if (this.seesName() && !this.tokens.peek().text.includes('.')) return this.tokens.next().text;
    if (required) throw this.tokens.error('Expected an alias');
    return undefined;
  }

  private joins(rootAlias: string | undefined): { joins: JoinNode[]; fetch: string[] | undefined } {
    const { tokens } = this;
    const joins: JoinNode[] = [];
    const fetch: string[] = [];
    // The names that lead from the queried class to each alias.
    const routes = new Map<unknown, string[]>([[rootAlias, []]]);

    while (['join', 'left', 'inner'].some((keyword) => tokens.sees(keyword))) {
      const outer = tokens.take('left', 'outer') || tokens.take('left');
      if (!outer) tokens.take('inner');
      tokens.expect('join');

      const fetches = tokens.take('fetch');
      const of = this.path();
      const [first, ...rest] = of.path.split('.');
      const route = [...(routes.get(first) ?? [first!]), ...rest];

      const aliasToken = tokens.peek();
      const alias = this.alias() ?? Symbol();
      if (routes.has(alias)) throw tokens.error('This alias is already taken', aliasToken);
      routes.set(alias, route);

      joins.push({ of, alias, outer, condition: this.clause('with') ?? this.clause('on') });
      if (fetches) fetch.push(route.join('.'));
    }
    return { joins, fetch: fetch.length > 0 ? fetch : undefined };
  }

  private clause(keyword: string): QueryNode['where'] {
    return this.tokens.take(keyword) ? this.condition() : undefined;
  }

  private byClause<T>(keyword: string, item: () => T): T[] | undefined {
    if (!this.tokens.take(keyword)) return undefined;
    this.tokens.expect('by');
    return this.tokens.list(item);
  }
}
