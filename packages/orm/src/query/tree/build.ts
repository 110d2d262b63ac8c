import type {
  AggregateName,
  Alias,
  Comparison,
  ConditionNode,
  Expression,
  Match,
  PropertyNode,
  QueryNode,
} from './query-node';

export function property(path: string, alias?: Alias): PropertyNode {
  return { kind: 'property', alias, path };
}

/** A property that the program's text names, and so may be a secret. */
export function written(path: string, alias?: Alias): PropertyNode {
  return { kind: 'property', alias, path, allowSecret: true };
}

/** The object that a row stands for. */
export const SELF = property('');

export function value(given: unknown): Expression {
  return { kind: 'value', value: given };
}

export function aggregate(name: AggregateName, operand: Expression = SELF): Expression {
  return { kind: 'aggregate', name, operand };
}

/** Comparing with null for equality asks whether the value is missing. */
export function compare(operator: Comparison, left: Expression, right: Expression): ConditionNode {
  if (right.kind === 'value' && right.value === null) {
    if (operator === '=') return isNull(left);
    if (operator === '<>') return not(isNull(left));
  }
  return { kind: 'compare', operator, left, right };
}

export function equals(path: string, given: unknown): ConditionNode {
  return compare('=', written(path), value(given));
}

export function between(left: Expression, from: Expression, to: Expression): ConditionNode {
  return { kind: 'and', conditions: [compare('>=', left, from), compare('<=', left, to)] };
}

export function match(operator: Match, left: Expression, pattern: unknown): ConditionNode {
  return { kind: 'match', operator, left, pattern };
}

/** A null in the list matches a missing value, as it does on its own. */
export function inList(left: Expression, values: readonly unknown[]): ConditionNode {
  const present = values.filter((item) => item !== null);
  const condition: ConditionNode = { kind: 'in', left, values: present };
  return values.includes(null) ? or([condition, isNull(left)]) : condition;
}

export function isNull(operand: Expression): ConditionNode {
  return { kind: 'null', operand };
}

export function some(of: PropertyNode, condition?: ConditionNode, alias?: Alias): ConditionNode {
  return { kind: 'some', of, alias, condition };
}

export function and(conditions: readonly ConditionNode[]): ConditionNode {
  return conditions.length === 1 ? conditions[0]! : { kind: 'and', conditions };
}

export function or(conditions: readonly ConditionNode[]): ConditionNode {
  return conditions.length === 1 ? conditions[0]! : { kind: 'or', conditions };
}

export function not(condition: ConditionNode): ConditionNode {
  return { kind: 'not', condition };
}

/** A copy to change before it is used. Spreading a node and adding to it is several times slower. */
export function draftOf(query: QueryNode): { -readonly [Key in keyof Required<QueryNode>]: QueryNode[Key] } {
  const { from, alias, joins, where, select, distinct, groupBy, having, order, max, offset } = query;
  const { countRows, lock, fetch, cache, readOnly } = query;
  // prettier-ignore
  return {
    from, alias, joins, where, select, distinct, groupBy, having, order, max, offset,
    countRows, lock, fetch, cache, readOnly,
  };
}

/** The same query, for those of its rows that also meet the condition. */
export function narrowed(query: QueryNode, condition: ConditionNode | undefined): QueryNode {
  if (!condition) return query;

  const draft = draftOf(query);
  draft.where = query.where ? and([query.where, condition]) : condition;
  return draft;
}
