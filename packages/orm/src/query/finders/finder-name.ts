import { capitalise, closestName } from '@sangreal/core';

/** All that the grammar needs to know of a property, so that it also works with no database and no application. */
export interface FinderProperty {
  readonly name: string;
  /** `ordered` is a number or a date; `collection` is any to-many; `other` can only be equal or missing. */
  readonly kind: 'text' | 'ordered' | 'boolean' | 'collection' | 'other';
}

export interface ComparatorRule {
  /** What the finder takes for this clause: values of the property's type, a pattern, a list, or `[from, to]`. */
  readonly takes: readonly ('value' | 'pattern' | 'list' | 'range')[];
  readonly suits: readonly FinderProperty['kind'][];
}

const SINGLE = ['text', 'ordered', 'boolean', 'other'] as const;
const ORDERED = ['text', 'ordered'] as const;

export const COMPARATORS = {
  Equals: { takes: ['value'], suits: SINGLE },
  NotEqual: { takes: ['value'], suits: SINGLE },
  LessThan: { takes: ['value'], suits: ORDERED },
  LessThanEquals: { takes: ['value'], suits: ORDERED },
  GreaterThan: { takes: ['value'], suits: ORDERED },
  GreaterThanEquals: { takes: ['value'], suits: ORDERED },
  Like: { takes: ['pattern'], suits: ['text'] },
  Ilike: { takes: ['pattern'], suits: ['text'] },
  Rlike: { takes: ['pattern'], suits: ['text'] },
  Between: { takes: ['value', 'value'], suits: ORDERED },
  InRange: { takes: ['range'], suits: ORDERED },
  InList: { takes: ['list'], suits: SINGLE },
  IsNull: { takes: [], suits: SINGLE },
  IsNotNull: { takes: [], suits: SINGLE },
  IsEmpty: { takes: [], suits: ['collection', 'text'] },
  IsNotEmpty: { takes: [], suits: ['collection', 'text'] },
} as const satisfies Record<string, ComparatorRule>;

export type Comparator = keyof typeof COMPARATORS;

/** Every way to write a comparator after a property's name. */
export const COMPARATOR_SPELLINGS: ReadonlyMap<string, Comparator> = new Map([
  ...(Object.keys(COMPARATORS) as Comparator[]).map((name): [string, Comparator] => [name, name]),
  ['LessThanOrEqual', 'LessThanEquals'],
  ['GreaterThanOrEqual', 'GreaterThanEquals'],
  ['Equal', 'Equals'],
  ['', 'Equals'],
]);

export interface FinderClause {
  readonly property: string;
  readonly comparator: Comparator;
  readonly negated: boolean;
}

export type FinderAction = 'find' | 'findAll' | 'count' | 'findOrCreate' | 'findOrSave' | 'listOrder';

export interface Finder {
  readonly action: FinderAction;
  readonly clauses: readonly FinderClause[];
  readonly junction: 'and' | 'or';
  /** The boolean in `findAllPublished…`. It holds whatever the junction is. */
  readonly flag?: { readonly property: string; readonly value: boolean } | undefined;
  /** The property of `listOrderBy…`. */
  readonly sort?: string | undefined;
}

/** Why a name is no finder of the class. */
export interface FinderProblem {
  readonly problem: string;
  readonly hint?: string | undefined;
}

const FINDER_NAME = /^(?:find|countBy|listOrderBy)[^\p{Ll}]/u;
const WITH_CLAUSES = /^(find|findAll|count|findOrCreate|findOrSave)By(.+)$/;

/** Whether a name has the look of a finder, whatever class it is called on. */
export function looksLikeFinder(name: string): boolean {
  return FINDER_NAME.test(name);
}

/** Reads a finder's name. It splits by the class's property names, so `findByOrderNumberOrNotes` has two clauses. */
export function parseFinder(name: string, properties: readonly FinderProperty[]): Finder | FinderProblem {
  const longestFirst = properties.toSorted((a, b) => b.name.length - a.name.length);
  if (name.startsWith('listOrderBy')) return parseListOrder(name.slice('listOrderBy'.length), longestFirst);

  const [, action, text] = WITH_CLAUSES.exec(name) ?? [];
  const plain = text === undefined ? undefined : parseClauses(action as FinderAction, text, longestFirst);
  if (plain && !('problem' in plain)) return plain;

  return parseFlagged(name, longestFirst) ?? plain ?? unknownFlag(name, longestFirst);
}

function parseListOrder(text: string, properties: readonly FinderProperty[]): Finder | FinderProblem {
  const found = properties.find(({ name }) => capitalise(name) === text);
  if (!found) return unknownProperty(text, properties);
  if (found.kind === 'collection') return { problem: `"${found.name}" is a collection, which has no order` };

  return { action: 'listOrder', clauses: [], junction: 'and', sort: found.name };
}

function parseFlagged(name: string, properties: readonly FinderProperty[]): Finder | FinderProblem | undefined {
  for (const { name: property } of properties.filter(({ kind }) => kind === 'boolean')) {
    for (const action of ['findAll', 'find'] as const) {
      for (const value of [true, false]) {
        const start = `${action}${value ? '' : 'Not'}${capitalise(property)}`;
        const flag = { property, value };

        if (name === start) return { action, clauses: [], junction: 'and', flag };
        if (!name.startsWith(`${start}By`)) continue;

        const finder = parseClauses(action, name.slice(start.length + 'By'.length), properties);
        return 'problem' in finder ? finder : { ...finder, flag };
      }
    }
  }
  return undefined;
}

interface Reading {
  readonly clauses: readonly (FinderClause & { readonly kind: FinderProperty['kind'] })[];
  readonly junctions: readonly string[];
}

function parseClauses(
  action: FinderAction,
  text: string,
  properties: readonly FinderProperty[],
): Finder | FinderProblem {
  const stuck = { rest: text };
  let firstProblem: FinderProblem | undefined;

  for (const reading of readings(text, properties, stuck)) {
    const problem = problemOf(action, reading);
    firstProblem ??= problem;
    if (problem) continue;

    const clauses = reading.clauses.map(({ kind, ...clause }) => clause);
    return { action, clauses, junction: reading.junctions[0] === 'Or' ? 'or' : 'and' };
  }
  return firstProblem ?? unknownProperty(stuck.rest, properties);
}

/** Every way to read the text as clauses, those with the longest property names first. */
function* readings(text: string, properties: readonly FinderProperty[], stuck: { rest: string }): Generator<Reading> {
  if (text.length < stuck.rest.length) stuck.rest = text;

  for (const { name, kind } of properties) {
    if (!text.startsWith(capitalise(name))) continue;

    for (const negation of ['', 'Not']) {
      for (const [spelling, comparator] of COMPARATOR_SPELLINGS) {
        if (!text.startsWith(negation + spelling, name.length)) continue;

        const clause = { property: name, kind, comparator, negated: negation !== '' };
        const rest = text.slice(name.length + negation.length + spelling.length);
        if (rest === '') yield { clauses: [clause], junctions: [] };

        const junction = /^(?:And|Or)/.exec(rest)?.[0];
        if (!junction) continue;
        for (const { clauses, junctions } of readings(rest.slice(junction.length), properties, stuck)) {
          yield { clauses: [clause, ...clauses], junctions: [junction, ...junctions] };
        }
      }
    }
  }
}

function problemOf(action: FinderAction, { clauses, junctions }: Reading): FinderProblem | undefined {
  if (new Set(junctions).size > 1) {
    return { problem: 'it mixes And with Or', hint: 'Use a where expression, which can group its conditions.' };
  }

  const creates = action === 'findOrCreate' || action === 'findOrSave';
  if (creates && (junctions.includes('Or') || clauses.some((each) => each.negated || each.comparator !== 'Equals'))) {
    return { problem: `${action}By takes only equality, joined by And` };
  }

  const unsuited = clauses.find(({ comparator, kind }) => {
    const rule: ComparatorRule = COMPARATORS[comparator];
    return !rule.suits.includes(kind);
  });
  return unsuited && { problem: `${unsuited.comparator} does not apply to "${unsuited.property}"` };
}

function unknownProperty(text: string, properties: readonly FinderProperty[]): FinderProblem {
  if (text === '') return { problem: 'a property name is missing at its end' };

  const clause = text.split(/(?<=.)(?:And|Or)(?=\p{Lu})/u)[0]!;
  const spellings = [...COMPARATOR_SPELLINGS.keys()];
  const candidates = properties.flatMap(({ name }) => spellings.map((spelling) => capitalise(name) + spelling));
  const closest = closestName(clause, candidates);

  return {
    problem: `"${clause}" is not a property, or a property and a comparator`,
    hint: closest && `Did you mean "${closest}"?`,
  };
}

function unknownFlag(name: string, properties: readonly FinderProperty[]): FinderProblem {
  const text = name.replace(/^find(?:All)?(?:Not(?=\p{Lu}))?/u, '').split('By')[0]!;
  if (text === '') return unknownProperty(text, properties);

  const flags = properties.filter(({ kind }) => kind === 'boolean').map((flag) => capitalise(flag.name));
  const closest = closestName(text, flags);
  return { problem: `"${text}" is not a boolean property`, hint: closest && `Did you mean "${closest}"?` };
}
