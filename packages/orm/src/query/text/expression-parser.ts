import { didYouMean } from '@sangreal/core';
import { Decimal } from '@sangreal/validation';
import { types } from 'node:util';
import {
  aggregate,
  and,
  between,
  compare,
  inList,
  isNull,
  match,
  not,
  or,
  SELF,
  some,
  value,
  written,
} from '../tree/build';
import type { AggregateName, Arithmetic, Comparison, ConditionNode, Expression } from '../tree/query-node';
import type { FunctionName, PropertyNode, QueryNode } from '../tree/query-node';
import { among } from '../where/operands';
import type { Parameters } from './parameters';
import type { Token, Tokens } from './tokens';

const KEYWORDS = new Set(
  (
    'select distinct from as join left inner outer fetch with on where group having order by asc desc ' +
    'and or not like ilike rlike between in is member of exists set null true false'
  ).split(' '),
);

const FUNCTIONS = ['year', 'month', 'day', 'hour', 'minute', 'second', 'lower', 'upper', 'length', 'trim'];
const AGGREGATES = ['count', 'sum', 'avg', 'min', 'max'];
const CONSTANTS = new Map<string, unknown>(Object.entries({ null: null, true: true, false: false }));
const COMPARISONS = new Map<string, Comparison>([
  ...(['=', '<>', '<', '<=', '>', '>='] as const).map((each) => [each, each] as const),
  ['!=', '<>'],
]);
const CONDITIONS = ['compare', 'match', 'in', 'inQuery', 'null', 'and', 'or', 'not', 'some', 'exists'];

// Deeper than this, the stack or a database would give way before the query did.
const DEEPEST = 50;

/** A bracket may hold a value or a condition, which shows only once it is read. */
type Either = Expression | ConditionNode;

/** Reads conditions and values, from the loosest operator to the tightest. */
export abstract class ExpressionParser {
  private depth = 0;

  constructor(
    protected readonly tokens: Tokens,
    private readonly parameters: Parameters,
  ) {}

  protected abstract select(): QueryNode;

  protected condition(): ConditionNode {
    return this.asCondition(this.disjunction());
  }

  protected expression(): Expression {
    return this.asExpression(() => this.sum());
  }

  protected path(): PropertyNode {
    if (!this.seesName()) throw this.tokens.error('Expected a property');
    return written(this.tokens.next().text);
  }

  protected seesName(): boolean {
    const { kind, text } = this.tokens.peek();
    return kind === 'word' && !KEYWORDS.has(text.toLowerCase());
  }

  private disjunction(): Either {
    return this.junction('or', or, () => this.junction('and', and, () => this.negation()));
  }

  private junction(keyword: string, join: typeof and, operand: () => Either): Either {
    const first = operand();
    if (!this.tokens.sees(keyword)) return first;

    const conditions = [this.asCondition(first)];
    while (this.tokens.take(keyword)) conditions.push(this.asCondition(operand()));
    return join(conditions);
  }

  private negation(): Either {
    if (this.tokens.take('not')) return not(this.asCondition(this.nested(() => this.negation())));
    if (this.tokens.take('exists')) return { kind: 'exists', query: this.bracketed(() => this.select()) };

    const left = this.sum();
    return isCondition(left) ? left : (this.test(left) ?? left);
  }

  private test(left: Expression): ConditionNode | undefined {
    const { tokens } = this;
    const operator = COMPARISONS.get(tokens.peek().text);
    if (operator && tokens.next()) return compare(operator, left, this.expression());

    const is = tokens.take('is');
    const negated = tokens.take('not');
    const test = is ? this.state(left) : this.keywordTest(left);
    if (!test && negated) throw tokens.error('Expected "like", "between", "in" or "member of"');
    return test && negated ? not(test) : test;
  }

  private state(left: Expression): ConditionNode {
    if (this.tokens.take('null')) return isNull(left);
    if (left.kind === 'property' && this.tokens.take('empty')) return not(some(left));
    throw this.tokens.error('Expected "null" or "empty"');
  }

  private keywordTest(left: Expression): ConditionNode | undefined {
    const { tokens } = this;

    for (const operator of ['like', 'ilike', 'rlike'] as const) {
      if (tokens.take(operator)) return match(operator, left, this.given('a pattern'));
    }
    if (tokens.take('between')) {
      const from = this.expression();
      tokens.expect('and');
      return between(left, from, this.expression());
    }
    if (tokens.take('member', 'of') || tokens.take('in', 'elements')) {
      return compare('=', tokens.sees('(') ? this.bracketed(() => this.path()) : this.path(), left);
    }
    return tokens.take('in') ? this.membership(left) : undefined;
  }

  private membership(left: Expression): ConditionNode {
    if (this.tokens.peek().kind === 'parameter') return among(left, this.given('a list'));

    return this.bracketed(() => {
      if (this.seesSelect()) return { kind: 'inQuery', left, query: this.select() };

      const items = this.tokens.list(() => this.given('a value'));
      return inList(
        left,
        items.flatMap((item) => (types.isSet(item) ? [...item] : item)),
      );
    });
  }

  /** A literal or a parameter. */
  private given(what: string): unknown {
    const start = this.tokens.peek();
    const node = this.factor();
    if (node.kind !== 'value') throw this.tokens.error(`Expected ${what}, as a literal or a parameter`, start);
    return node.value;
  }

  private sum(): Either {
    return this.arithmetic(['+', '-'], () => this.arithmetic(['*', '/'], () => this.factor()));
  }

  private arithmetic(operators: Arithmetic[], operand: () => Either): Either {
    const { depth } = this;
    let left = operand();

    for (let operator; (operator = operators.find((each) => this.tokens.sees(each)));) {
      if (isCondition(left)) throw this.tokens.error('A condition is not a number');
      this.descend();
      this.tokens.next();
      left = { kind: 'arithmetic', operator, left, right: this.asExpression(operand) };
    }

    this.depth = depth;
    return left;
  }

  private factor(): Either {
    const { tokens } = this;
    const token = tokens.peek();

    if (tokens.sees('(')) {
      return this.bracketed(() =>
        this.seesSelect() ? { kind: 'subquery', query: this.select() } : this.disjunction(),
      );
    }
    if (tokens.take('-')) {
      if (tokens.peek().kind === 'number') return value(numberOf(`-${tokens.next().text}`));
      const right = this.asExpression(() => this.nested(() => this.factor()));
      return { kind: 'arithmetic', operator: '-', left: value(0), right };
    }

    if (token.kind === 'number') return value(numberOf(tokens.next().text));
    if (token.kind === 'string') return value(tokens.next().text.slice(1, -1).replaceAll("''", "'"));
    if (token.kind === 'parameter') return value(this.parameters.read(tokens.next()));
    if (CONSTANTS.has(token.text.toLowerCase())) return value(CONSTANTS.get(tokens.next().text.toLowerCase()));

    if (!this.seesName()) throw tokens.error('Expected a property, a value or a parameter');
    return tokens.peek(1).text === '(' ? this.call(tokens.next()) : this.path();
  }

  private call(token: Token): Expression {
    const name = token.text.toLowerCase();

    return this.bracketed((): Expression => {
      if (FUNCTIONS.includes(name)) return { kind: 'function', name: name as FunctionName, operand: this.expression() };
      if (name === 'size') return { kind: 'size', of: this.path() };
      if (name === 'key' || name === 'index') return { kind: 'key', alias: this.path().path };

      if (name === 'count' && this.tokens.take('*')) return aggregate('count', SELF);
      if (name === 'count' && this.tokens.take('distinct')) return aggregate('countDistinct', this.expression());
      if (AGGREGATES.includes(name)) return aggregate(name as AggregateName, this.expression());

      throw this.tokens.error('Unknown function', token, didYouMean(name, [...FUNCTIONS, ...AGGREGATES, 'size']));
    });
  }

  private seesSelect(): boolean {
    return this.tokens.sees('select') || this.tokens.sees('from');
  }

  private bracketed<T>(read: () => T): T {
    this.tokens.expect('(');
    const result = this.nested(read);
    this.tokens.expect(')');
    return result;
  }

  private nested<T>(read: () => T): T {
    this.descend();
    const result = read();
    this.depth--;
    return result;
  }

  private descend(): void {
    if (++this.depth > DEEPEST) throw this.tokens.error('The query is nested too deeply');
  }

  private asCondition(node: Either): ConditionNode {
    if (!isCondition(node)) throw this.tokens.error('Expected a comparison, such as "=" or "like",');
    return node;
  }

  private asExpression(read: () => Either): Expression {
    const start = this.tokens.peek();
    const node = read();
    if (isCondition(node)) throw this.tokens.error('Expected a value, not a condition,', start);
    return node;
  }
}

function isCondition(node: Either): node is ConditionNode {
  return CONDITIONS.includes(node.kind);
}

/** A literal keeps all its digits. */
function numberOf(text: string): unknown {
  if (text.replace(/\D/g, '').length <= 15) return Number(text);
  return text.includes('.') ? new Decimal(text) : BigInt(text);
}
