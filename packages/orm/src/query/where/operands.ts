import { wrongValue } from '../../sql/arguments';
import { inList, value } from '../tree/build';
import type { ConditionNode, Expression } from '../tree/query-node';

/** The key under which a field or a subquery holds its node. */
export const EXPRESSION = Symbol('expression');

/** What a caller gave to compare with: a field, a subquery, or else a value. */
export function operandOf(given: unknown): Expression {
  return (given as { [EXPRESSION]?: Expression } | null | undefined)?.[EXPRESSION] ?? value(given);
}

/** Tests against a list, a set or a subquery. */
export function among(left: Expression, given: unknown): ConditionNode {
  const operand = operandOf(given);
  if (operand.kind === 'subquery') return { kind: 'inQuery', left, query: operand.query };

  const iterable =
    typeof given === 'object' && given !== null && Symbol.iterator in given && !ArrayBuffer.isView(given);
  if (!iterable) throw wrongValue(left.kind === 'property' ? `"${left.path}"` : 'inList', 'a list', given);
  return inList(left, [...(given as Iterable<unknown>)]);
}
