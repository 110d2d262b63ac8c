import { isPlainObject, SangrealError } from '@sangreal/core';
import type { LogicalType } from '@sangreal/validation';
import type { EntityModel } from '../../model/entity-model';
import { isCollection, type PersistentProperty } from '../../model/properties';
import { Orm } from '../../orm';
import { wrongValue } from '../../sql/arguments';
import { toOrder, withOptions } from '../options';
import { countAll, findOne, findOrCreate, isPaged, runTotal, totalOf } from '../run/results';
import { runQuery } from '../run/run-query';
import { and, between, compare, equals, isNull, match, narrowed, not, or, some, value, written } from '../tree/build';
import type { Comparison, ConditionNode, PropertyNode, QueryNode } from '../tree/query-node';
import { among } from '../where/operands';
import { COMPARATORS, parseFinder, type Comparator, type Finder, type FinderProperty } from './finder-name';

type Build = (property: PropertyNode, first: unknown, second: unknown) => ConditionNode;

const comparing =
  (operator: Comparison): Build =>
  (property, given) =>
    compare(operator, property, value(given));

const CONDITIONS: Record<Comparator, Build> = {
  Equals: comparing('='),
  NotEqual: comparing('<>'),
  LessThan: comparing('<'),
  LessThanEquals: comparing('<='),
  GreaterThan: comparing('>'),
  GreaterThanEquals: comparing('>='),
  Like: (property, pattern) => match('like', property, pattern),
  Ilike: (property, pattern) => match('ilike', property, pattern),
  Rlike: (property, pattern) => match('rlike', property, pattern),
  Between: (property, from, to) => between(property, value(from), value(to)),
  InRange(property, range) {
    if (!Array.isArray(range) || range.length !== 2) throw wrongValue(`"${property.path}"`, '[from, to]', range);
    return between(property, value(range[0]), value(range[1]));
  },
  InList: among,
  IsNull: isNull,
  IsNotNull: (property) => not(isNull(property)),
  IsEmpty: (property) => not(some(property)),
  IsNotEmpty: (property) => some(property),
};

const KINDS: Partial<Record<LogicalType, FinderProperty['kind']>> = {
  string: 'text',
  text: 'text',
  boolean: 'boolean',
  int: 'ordered',
  bigint: 'ordered',
  float: 'ordered',
  decimal: 'ordered',
  datetime: 'ordered',
  date: 'ordered',
};

/** Which comparators suit a value of this type. */
export function finderKindOf(type: LogicalType): FinderProperty['kind'] {
  return KINDS[type] ?? 'other';
}

function describe(property: PersistentProperty): FinderProperty {
  const kind =
    property.kind === 'value' ? finderKindOf(property.type) : isCollection(property) ? 'collection' : 'other';
  return { name: property.name, kind };
}

const MOST_FINDERS = 1000;
const parsed = new WeakMap<EntityModel, Map<string, Finder>>();

function finderOf(model: EntityModel, name: string): Finder {
  const finders = parsed.get(model) ?? new Map<string, Finder>();
  const known = finders.get(name);
  if (known) return known;

  const finder = parseFinder(name, [...model.properties.values()].map(describe));
  if ('problem' in finder) {
    throw new SangrealError('E_UNKNOWN_FINDER', `${model.name}.${name} is not a finder: ${finder.problem}.`, {
      hint: finder.hint,
    });
  }

  if (finders.size < MOST_FINDERS) parsed.set(model, finders.set(name, finder));
  return finder;
}

/** Runs a dynamic finder on the rows of a query. */
export async function runFinder(base: QueryNode, name: string, args: readonly unknown[]): Promise<unknown> {
  const model = Orm.current().model(base.from);
  const finder = finderOf(model, name);

  let used = 0;
  const needed = finder.clauses.reduce((count, { comparator }) => count + COMPARATORS[comparator].takes.length, 0);
  const options = args[needed];
  if (args.length < needed || args.length > needed + 1 || (options !== undefined && !isPlainObject(options))) {
    const takes = `${needed} value${needed === 1 ? '' : 's'}, then an optional object of options`;
    throw new SangrealError('E_FINDER_ARGUMENTS', `${model.name}.${name} takes ${takes}, but got ${args.length}.`);
  }

  const conditions = finder.clauses.map(({ property, comparator, negated }) => {
    const condition = CONDITIONS[comparator](written(property), args[used], args[used + 1]);
    used += COMPARATORS[comparator].takes.length;
    return negated ? not(condition) : condition;
  });

  let query = conditions.length > 0 ? narrowed(base, (finder.junction === 'or' ? or : and)(conditions)) : base;
  if (finder.flag) query = narrowed(query, equals(finder.flag.property, finder.flag.value));

  switch (finder.action) {
    case 'find':
      return findOne(withOptions(query, options));
    case 'findAll':
      return runQuery(withOptions(query, options));
    case 'count':
      // The options of a list also serve its count, which is of every page.
      return isPaged(query) ? runTotal(totalOf(query, 'count')) : countAll(withOptions(query, options));
    case 'listOrder':
      return runQuery({ ...withOptions(query, options), order: toOrder({ ...options, sort: finder.sort }) });
    default: {
      const values = Object.fromEntries(finder.clauses.map(({ property }, index) => [property, args[index]]));
      return findOrCreate(withOptions(query, options), values, finder.action === 'findOrSave');
    }
  }
}
