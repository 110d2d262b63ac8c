import type { ConditionNode } from '../../query/tree/query-node';
import { encodeRaw } from '../arguments';
import { linkTo, openMembers, type Members } from '../scope/members';
import type { CollectionPlace, Scope } from '../scope/scope';
import { invalidQuery, termsOf, TEXT_TYPES, type Operand } from '../scope/term';
import { compileComparison, compileIn, compileMatch } from './comparison';
import { compileExpression } from './expression';
import { existsSubquery, inSubquery } from './subquery';

type Node<Kind> = Extract<ConditionNode, { kind: Kind }>;

/** Gives SQL that is safe to put beside AND, OR or NOT without brackets. */
export function compileCondition(scope: Scope, node: ConditionNode): string {
  switch (node.kind) {
    case 'and':
    case 'or':
      if (node.conditions.length === 0) return node.kind === 'and' ? '1 = 1' : '1 = 0';
      return joinBalanced(
        node.conditions.map((each) => compileCondition(scope, each)),
        node.kind.toUpperCase(),
      );
    case 'not':
      return `NOT (${compileCondition(scope, node.condition)})`;
    case 'exists':
      return existsSubquery(scope, node.query);
    case 'sql':
      return compileSql(scope, node);
    default:
      return scope.rules.onAggregate ? compileTest(scope, node) : acrossCollections(scope, node);
  }
}

/** SQLite limits the depth of an expression, and a plain chain is as deep as it is long. */
function joinBalanced(conditions: string[], operator: string): string {
  if (conditions.length <= 64) return `(${conditions.join(` ${operator} `)})`;

  const halves = [conditions.slice(0, conditions.length >> 1), conditions.slice(conditions.length >> 1)];
  return joinBalanced(
    halves.map((half) => joinBalanced(half, operator)),
    operator,
  );
}

type Test = Node<'compare' | 'match' | 'in' | 'inQuery' | 'null' | 'some'>;

/** A test on a path through a collection holds when some member passes. A join would repeat the owner's row. */
function acrossCollections(scope: Scope, node: Test): string {
  const crossed: [CollectionPlace, Members][] = [];
  const cross = (place: CollectionPlace): Operand => {
    const known = crossed.find(([{ label }]) => label === place.label)?.[1];
    const members = known ?? openMembers(scope.compilation, place.property, false);
    if (!known) crossed.push([place, members]);
    return members.member;
  };

  const test = compileTest(scope.under({ cross }), node);
  return crossed.reduceRight((inner, [place, members]) => exists(place, members, [inner]), test);
}

function exists(place: CollectionPlace, members: Members, conditions: string[]): string {
  const where = [...linkTo(place.owner, members), ...conditions].join(' AND ');
  return `EXISTS (SELECT 1 FROM ${members.from.render()} WHERE ${where})`;
}

function compileTest(scope: Scope, node: Test): string {
  switch (node.kind) {
    case 'compare':
      return compileComparison(scope, node);
    case 'match':
      return compileMatch(scope, node);
    case 'in':
      return compileIn(scope, node);
    case 'inQuery':
      return inSubquery(scope, compileExpression(scope, node.left), node.query);
    case 'null':
      return compileNull(scope, node);
    case 'some':
      return compileSome(scope, node);
  }
}

function compileNull(scope: Scope, { operand }: Node<'null'>): string {
  if (operand.kind === 'value') return operand.value === null ? '1 = 1' : '1 = 0';

  const place = operand.kind === 'property' ? scope.place(operand) : undefined;
  if (place?.kind === 'collection')
    throw invalidQuery(`${place.label} is a collection, so it is never null.`, 'Use isEmpty.');
  return isMissing(compileExpression(scope, operand));
}

function isMissing(operand: Operand): string {
  const tests = termsOf(operand).map(({ sql }) => `${sql} IS NULL`);
  return tests.length === 1 ? tests[0]! : `(${tests.join(' AND ')})`;
}

function compileSome(scope: Scope, { of, alias, condition }: Node<'some'>): string {
  const place = scope.place(of);

  scope.rules.onProperty?.(place.kind === 'collection' ? place.owner : place);

  if (place.kind === 'collection') {
    const members = openMembers(scope.compilation, place.property, false);
    const inner = scope.enter({ operand: members.member, key: members.key }, alias);
    return exists(place, members, condition ? [compileCondition(inner, condition)] : []);
  }

  if (place.kind === 'term' && !condition) {
    if (!TEXT_TYPES.includes(place.type))
      throw invalidQuery(`${place.label} is neither a collection nor text, so it is never empty.`);
    return `COALESCE(${scope.compilation.vendor.length(place.sql)}, 0) > 0`;
  }

  const tests = of.path === '' ? [] : [`NOT (${isMissing(place)})`];
  if (condition) tests.push(compileCondition(scope.enter({ operand: place }, alias), condition));
  return tests.length === 1 ? tests[0]! : `(${tests.join(' AND ')})`;
}

function compileSql(scope: Scope, node: Node<'sql'>): string {
  const { compilation, self } = scope;
  const text = (part: string): string =>
    self.kind === 'entity' ? part.replaceAll('{alias}', () => self.source().ownAliases[0]!) : part;
  const parameter = (index: number): string =>
    compilation.parameter(node, (values: unknown[]) => encodeRaw(compilation.dialect, values[index]));

  return `(${node.parts.map((part, index) => (index > 0 ? parameter(index - 1) : '') + text(part)).join('')})`;
}
