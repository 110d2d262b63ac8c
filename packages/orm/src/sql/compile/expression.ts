import type { LogicalType } from '@sangreal/validation';
import type { AggregateName, Expression, FunctionName } from '../../query/tree/query-node';
import { naturalType, toArgument } from '../arguments';
import { linkTo, openMembers } from '../scope/members';
import type { Scope } from '../scope/scope';
import {
  DATE_TYPES,
  invalidQuery,
  NUMBER_TYPES,
  termOf,
  termsOf,
  TEXT_TYPES,
  type Operand,
  type Term,
} from '../scope/term';
import type { DatePart, Vendor } from '../vendors/vendor';
import { scalarSubquery } from './subquery';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

interface SqlFunction {
  readonly takes: readonly LogicalType[];
  readonly gives: LogicalType;
  sql(vendor: Vendor, operand: string): string;
}

function datePart(part: DatePart, takes: readonly LogicalType[]): SqlFunction {
  return { takes, gives: 'int', sql: (vendor, date) => vendor.datePart(part, date) };
}

const FUNCTIONS: Record<FunctionName, SqlFunction> = {
  year: datePart('year', DATE_TYPES),
  month: datePart('month', DATE_TYPES),
  day: datePart('day', DATE_TYPES),
  hour: datePart('hour', ['datetime']),
  minute: datePart('minute', ['datetime']),
  second: datePart('second', ['datetime']),
  lower: { takes: TEXT_TYPES, gives: 'text', sql: (vendor, text) => vendor.lower(text) },
  upper: { takes: TEXT_TYPES, gives: 'text', sql: (vendor, text) => vendor.upper(text) },
  length: { takes: TEXT_TYPES, gives: 'int', sql: (vendor, text) => vendor.length(text) },
  trim: { takes: TEXT_TYPES, gives: 'text', sql: (_vendor, text) => `TRIM(${text})` },
};

export function compileExpression(scope: Scope, node: Expression): Operand {
  switch (node.kind) {
    case 'property':
      return scope.operand(node);
    case 'value':
      return compileValue(scope, node, naturalType(node.value), 'a value');
    case 'function':
      return compileFunction(scope, node);
    case 'aggregate':
      return compileAggregate(scope, node.name, node.operand);
    case 'arithmetic':
      return compileArithmetic(scope, node);
    case 'size':
      return compileSize(scope, node);
    case 'key': {
      const { key, operand } = scope.binding(node.alias);
      if (!key) throw invalidQuery(`${operand.label} is not a list or a map, so it has no keys.`);
      scope.rules.onProperty?.(key);
      return key;
    }
    case 'subquery':
      return scalarSubquery(scope, node.query);
  }
}

/** A bound value that no column gives a type to. */
export function compileValue(scope: Scope, node: Node<'value'>, type: LogicalType, label: string): Term {
  const { compilation } = scope;
  if (node.value === null) return { kind: 'term', sql: 'NULL', type, nullable: true, label };

  const codec = compilation.dialect.codecs[type];
  const parameter = compilation.parameter(node, (value) => codec.encode(toArgument(type, value, label)));
  return { kind: 'term', sql: compilation.vendor.typed(parameter, type), type, nullable: false, label };
}

/** Lets the rules know of a computed value as a whole, in place of the properties that it is made from. */
function computed(scope: Scope, compile: (scope: Scope) => Term): Term {
  const { onProperty } = scope.rules;
  if (!onProperty) return compile(scope);

  const parts: Operand[] = [];
  const term = compile(scope.under({ ...scope.rules, onProperty: (part) => parts.push(part) }));
  onProperty({ ...term, parts });
  return term;
}

function compileFunction(outer: Scope, { name, operand }: Node<'function'>): Term {
  return computed(outer, (scope) => {
    const { takes, gives, sql } = FUNCTIONS[name];
    const term = termOf(compileExpression(scope, operand), `${name}()`, takes);
    const label = `${name}(${term.label})`;
    return { kind: 'term', sql: sql(scope.compilation.vendor, term.sql), type: gives, nullable: term.nullable, label };
  });
}

function compileAggregate(scope: Scope, name: AggregateName, node: Expression): Term {
  const { onAggregate, cross, sorting } = scope.rules;
  if (!onAggregate) throw invalidQuery(`${name}() cannot be used here.`, 'Put it in a subquery, or in "having".');
  onAggregate();

  const operand = compileExpression(scope.under({ cross, sorting }), node);
  const { vendor } = scope.compilation;
  const result = (sql: string, type: LogicalType, nullable = true): Term => {
    return { kind: 'term', sql, type, nullable, label: `${name}(${operand.label})` };
  };

  if (name === 'count' || name === 'countDistinct') {
    const [first, ...others] = termsOf(operand) as [Term, ...Term[]];
    if (name === 'count') return result(`COUNT(${first.nullable ? first.sql : '*'})`, 'int', false);
    if (others.length > 0 || first.type === 'json') throw invalidQuery(`Distinct ${operand.label} cannot be counted.`);
    return result(`COUNT(DISTINCT ${first.sql})`, 'int', false);
  }

  const adds = name === 'sum' || name === 'avg';
  const { sql, type } = termOf(
    operand,
    `${name}()`,
    adds ? NUMBER_TYPES : [...NUMBER_TYPES, ...TEXT_TYPES, ...DATE_TYPES],
  );
  if (type === 'decimal') return result(vendor.decimal.aggregate(name, sql), type);
  if (name === 'avg') return result(`AVG(${vendor.widen(sql, 'float')})`, 'float');
  return result(`${name.toUpperCase()}(${sql})`, type);
}

function compileArithmetic(outer: Scope, { operator, left, right }: Node<'arithmetic'>): Term {
  return computed(outer, (scope) => {
    const number = (node: Expression): Term => termOf(compileExpression(scope, node), `"${operator}"`, NUMBER_TYPES);
    const known = [left, right].map((node) => (node.kind === 'value' ? undefined : number(node)));

    // Beside a decimal, 1.1 means exactly that. Text is read as the type of the other side.
    const side = (node: Expression, other: Term | undefined): Term => {
      const takesType = other && node.kind === 'value' && (other.type === 'decimal' || typeof node.value === 'string');
      return takesType ? compileValue(scope, node, other.type, other.label) : number(node);
    };
    const a = known[0] ?? side(left, known[1]);
    const b = known[1] ?? side(right, known[0]);

    const { vendor } = scope.compilation;
    const has = (type: LogicalType): boolean => a.type === type || b.type === type;
    const result = (sql: string, type: LogicalType): Term => {
      const nullable = a.nullable || b.nullable || operator === '/';
      return { kind: 'term', sql, type, nullable, label: `${a.label} ${operator} ${b.label}` };
    };

    if (has('decimal') && !has('float')) return result(vendor.decimal.arithmetic(a.sql, operator, b.sql), 'decimal');
    if (operator === '/')
      return result(`(${vendor.widen(a.sql, 'float')} / NULLIF(${vendor.widen(b.sql, 'float')}, 0))`, 'float');
    if (has('float')) return result(`(${vendor.widen(a.sql, 'float')} ${operator} ${b.sql})`, 'float');
    return result(`(${vendor.widen(a.sql, 'bigint')} ${operator} ${b.sql})`, has('bigint') ? 'bigint' : 'int');
  });
}

function compileSize(scope: Scope, node: Node<'size'>): Term {
  const place = scope.place(node.of);
  if (place.kind !== 'collection') throw invalidQuery(`${place.label} is not a collection, so it has no size.`);
  scope.rules.onProperty?.(place.owner);

  const members = openMembers(scope.compilation, place.property, false);
  const sql = `(SELECT COUNT(*) FROM ${members.from.render()} WHERE ${linkTo(place.owner, members).join(' AND ')})`;
  return { kind: 'term', sql, type: 'int', nullable: false, label: `size(${place.label})` };
}
