import type { Class } from '@sangreal/core';

// Every query style builds these nodes, and nothing ever changes one. They hold names and values as the caller gave
// them: the SQL compiler checks each name against the model, and converts each value to its property's type.

/** A property, by a dotted path. The empty path is the object itself. */
export interface PropertyNode {
  readonly kind: 'property';
  /** The alias that the path starts from. Without one, it starts from the nearest query or `some`. */
  readonly alias?: Alias | undefined;
  readonly path: string;
  /** The path is part of the program's text, so it may name a secret. One given as a string may be a request's. */
  readonly allowSecret?: boolean | undefined;
}

/** Names a query's rows, so that a subquery or a join can refer to them. A symbol never clashes with another. */
export type Alias = string | symbol;

export type FunctionName =
  'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'lower' | 'upper' | 'length' | 'trim';
export type AggregateName = 'avg' | 'sum' | 'min' | 'max' | 'count' | 'countDistinct';
export type Comparison = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/';
export type Match = 'like' | 'ilike' | 'rlike';

export type Expression =
  | PropertyNode
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'function'; readonly name: FunctionName; readonly operand: Expression }
  | { readonly kind: 'aggregate'; readonly name: AggregateName; readonly operand: Expression }
  | {
      readonly kind: 'arithmetic';
      readonly operator: Arithmetic;
      readonly left: Expression;
      readonly right: Expression;
    }
  /** How many members a collection has. */
  | { readonly kind: 'size'; readonly of: PropertyNode }
  /** The list position or map key of a joined collection's member. */
  | { readonly kind: 'key'; readonly alias: Alias }
  | { readonly kind: 'subquery'; readonly query: QueryNode };

export type ConditionNode =
  | { readonly kind: 'compare'; readonly operator: Comparison; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'match'; readonly operator: Match; readonly left: Expression; readonly pattern: unknown }
  /** A list of any length is one parameter, so its length is no part of the query's shape. */
  | { readonly kind: 'in'; readonly left: Expression; readonly values: readonly unknown[] }
  | { readonly kind: 'inQuery'; readonly left: Expression; readonly query: QueryNode }
  | { readonly kind: 'null'; readonly operand: Expression }
  | { readonly kind: 'and' | 'or'; readonly conditions: readonly ConditionNode[] }
  | { readonly kind: 'not'; readonly condition: ConditionNode }
  /** An association or collection has a member that meets the condition; without one, that it has any. */
  | {
      readonly kind: 'some';
      readonly of: PropertyNode;
      readonly alias?: Alias | undefined;
      readonly condition?: ConditionNode | undefined;
    }
  | { readonly kind: 'exists'; readonly query: QueryNode }
  /** SQL that the programmer wrote, with a bound value between each two parts. */
  | { readonly kind: 'sql'; readonly parts: readonly string[]; readonly values: readonly unknown[] };

export interface JoinNode {
  readonly of: PropertyNode;
  readonly alias: Alias;
  readonly outer: boolean;
  readonly condition?: ConditionNode | undefined;
}

export interface OrderNode {
  readonly by: Expression;
  readonly descending: boolean;
  readonly ignoreCase?: boolean | undefined;
}

export interface QueryNode {
  /** The domain class. Its subclasses' rows are included. */
  readonly from: Class;
  readonly alias?: Alias | undefined;
  readonly joins?: readonly JoinNode[] | undefined;
  readonly where?: ConditionNode | undefined;
  /** What each row holds. Without it, each row is an instance of `from`. */
  readonly select?: readonly Expression[] | undefined;
  readonly distinct?: boolean | undefined;
  readonly groupBy?: readonly Expression[] | undefined;
  readonly having?: ConditionNode | undefined;
  /** Without it, instances come in the mapping's order. An empty list asks for no order at all. */
  readonly order?: readonly OrderNode[] | undefined;
  readonly max?: number | undefined;
  readonly offset?: number | undefined;
  /** The result is one row, which says how many the query has. */
  readonly countRows?: boolean | undefined;
  /** Locks the rows until the transaction ends. */
  readonly lock?: boolean | undefined;
  /** Paths of associations to load with the result. */
  readonly fetch?: readonly string[] | undefined;
  readonly cache?: boolean | undefined;
  readonly readOnly?: boolean | undefined;
}

export interface Assignment {
  readonly path: string;
  readonly value: Expression;
}
