import { didYouMean, SangrealError } from '@sangreal/core';
import { toPattern } from '../../sql/arguments';
import { escapeLike } from '../../sql/vendors/like-pattern';
import { between, compare, isNull, match, not, SELF, some, written } from '../tree/build';
import type { Arithmetic, Comparison, ConditionNode, Expression, FunctionName, PropertyNode } from '../tree/query-node';
import { Condition, conditionOf } from './condition';
import { among, EXPRESSION, operandOf } from './operands';

type Test = (field: Expression, ...args: unknown[]) => ConditionNode;
type Computation = (field: Expression, ...args: unknown[]) => Expression;

const comparing =
  (operator: Comparison): Test =>
  (field, other) =>
    compare(operator, field, operandOf(other));

function finding(before: string, after: string): Test {
  return (field, text, options) => {
    const operator = (options as { ignoreCase?: boolean } | undefined)?.ignoreCase ? 'ilike' : 'like';
    return match(operator, field, before + escapeLike(toPattern(text, 'a search')) + after);
  };
}

function anyMember(field: Expression, test: unknown): ConditionNode {
  const alias = Symbol();
  const condition = conditionOf(() =>
    (test as (...fields: unknown[]) => unknown)(fieldOf(written('', alias)), fieldOf({ kind: 'key', alias })),
  );
  return some(pathOf(field), condition, alias);
}

export const TESTS = {
  eq: comparing('='),
  ne: comparing('<>'),
  gt: comparing('>'),
  gte: comparing('>='),
  lt: comparing('<'),
  lte: comparing('<='),
  between: (field, from, to) => between(field, operandOf(from), operandOf(to)),
  inList: among,
  isNull,
  isNotNull: (field) => not(isNull(field)),
  like: (field, pattern) => match('like', field, pattern),
  ilike: (field, pattern) => match('ilike', field, pattern),
  rlike: (field, pattern) => match('rlike', field, pattern),
  contains: finding('%', '%'),
  startsWith: finding('', '%'),
  endsWith: finding('%', ''),
  some: anyMember,
  none: (field, test) => not(anyMember(field, test)),
  includes: (field, member) => compare('=', field, operandOf(member)),
  isEmpty: (field) => not(some(pathOf(field))),
  isNotEmpty: (field) => some(pathOf(field)),
} satisfies Record<string, Test>;

const FUNCTIONS: FunctionName[] = [
  'year',
  'month',
  'day',
  'hour',
  'minute',
  'second',
  'lower',
  'upper',
  'length',
  'trim',
];
const ARITHMETIC: Record<string, Arithmetic> = { plus: '+', minus: '-', times: '*', dividedBy: '/' };

const COMPUTATIONS = new Map<string, Computation>([['size', (field) => ({ kind: 'size', of: pathOf(field) })]]);
for (const name of FUNCTIONS) COMPUTATIONS.set(name, (operand) => ({ kind: 'function', name, operand }));
for (const [name, operator] of Object.entries(ARITHMETIC)) {
  COMPUTATIONS.set(name, (left, right) => ({ kind: 'arithmetic', operator, left, right: operandOf(right) }));
}

/** The condition that a `where` function stands for. */
export function whereCondition(where: (subject: never) => unknown): ConditionNode {
  const alias = Symbol();
  return some(
    SELF,
    conditionOf(() => where(fieldOf(written('', alias)) as never)),
    alias,
  );
}

/**
 * Reading a name extends the path, and calling it applies an operator. So a property may be called `year` or
 * `length`, and a query can be written before any application knows the class.
 */
export function fieldOf(expression: Expression | undefined, call?: (args: unknown[]) => unknown): unknown {
  return new Proxy(() => undefined, {
    get(_target, name) {
      if (name === EXPRESSION) return expression;
      if (name === Symbol.toPrimitive)
        throw misuse("JavaScript's operators cannot reach the database.", 'Use .gt(), .eq() or .plus().');
      if (typeof name === 'symbol' || !expression) return undefined;

      const path =
        expression.kind === 'property'
          ? written(expression.path ? `${expression.path}.${name}` : name, expression.alias)
          : undefined;
      return fieldOf(path, (args) => apply(expression, name, args));
    },
    apply: (_target, _self, args: unknown[]) => call?.(args),
  });
}

function apply(field: Expression, name: string, args: unknown[]): unknown {
  if (Object.hasOwn(TESTS, name)) return new Condition((TESTS as Record<string, Test>)[name]!(field, ...args));

  const computation = COMPUTATIONS.get(name);
  if (computation) return fieldOf(computation(field, ...args));
  throw misuse(
    `A property in a query has no method "${name}".`,
    didYouMean(name, [...Object.keys(TESTS), ...COMPUTATIONS.keys()]),
  );
}

function pathOf(field: Expression): PropertyNode {
  if (field.kind === 'property') return field;
  throw misuse('Only a property can be a collection.');
}

function misuse(message: string, hint?: string): SangrealError {
  return new SangrealError('E_INVALID_QUERY', message, { hint });
}
