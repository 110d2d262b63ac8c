import type { FinderGrammar, FinderSignature } from '@sangreal/compiler';
import { capitalise } from '@sangreal/core';
import { COMPARATORS, parseFinder } from '@sangreal/orm';
import type { Comparator, FinderClause, FinderProperty } from '@sangreal/orm';

const TAKES = { value: '$Limit', pattern: '$Pattern', list: '$List', range: '$Range' };

// A property may have such a name, but a parameter may not.
const RESERVED = new Set(
  (
    'break case catch class const continue debugger default delete do else enum export extends false finally for ' +
    'function if import in instanceof new null options return super switch this throw true try typeof var void while with'
  ).split(' '),
);

// One spelling of each comparator. Declaring the others, and each with "Not", would triple the type checker's reading.
const SPELLINGS = (Object.keys(COMPARATORS) as Comparator[]).map((comparator) => ({
  spelling: comparator === 'Equals' ? '' : comparator,
  suits: COMPARATORS[comparator].suits as readonly string[],
}));

/** The ORM's own parser decides what is a finder, so that the types and the running application agree. */
export const FINDER_GRAMMAR: FinderGrammar = {
  usual(properties) {
    // With the properties "title" and "titleLike", `findByTitleLike` could be either's.
    const isOf = (property: string, name: string): boolean => {
      const finder = parseFinder(name, properties);
      if ('problem' in finder || finder.clauses.length > 1) return false;
      return finder.clauses.every((clause) => clause.property === property);
    };

    return {
      byProperty: properties.map((property) => ({
        property: property.name,
        names: namesFor(property).filter((name) => isOf(property.name, name)),
        parameter: parameterFor(property.name),
      })),
      others: properties
        .filter(({ kind }) => kind === 'boolean')
        .flatMap(({ name }) => ['find', 'findNot', 'findAll', 'findAllNot'].map((each) => each + capitalise(name))),
    };
  },

  signature(name, properties) {
    const finder = parseFinder(name, properties);
    if ('problem' in finder) return undefined;

    const group = !finder.flag ? '$Finders' : finder.action === 'find' ? '$Flagged' : '$AllFlagged';
    const key = finder.flag ? name : name.slice(name.indexOf('By') + 'By'.length);
    return { group, key, parameters: finder.clauses.flatMap(parametersOf) };
  },
};

function namesFor({ name, kind }: FinderProperty): string[] {
  // Every class has these two, and few queries name them.
  if (name === 'version') return [];
  if (name === 'id') return ['findById', 'findAllByIdInList'];

  const property = capitalise(name);
  const clauses = SPELLINGS.filter(({ suits }) => suits.includes(kind)).map(({ spelling }) => property + spelling);

  return [
    ...['findBy', 'findAllBy', 'countBy'].flatMap((prefix) => clauses.map((clause) => prefix + clause)),
    ...(kind === 'collection' ? [] : ['findOrCreateBy', 'findOrSaveBy', 'listOrderBy']).map((each) => each + property),
  ];
}

function parameterFor(property: string): string {
  return RESERVED.has(property) ? `${property}Value` : property;
}

function parametersOf({ property, comparator }: FinderClause): FinderSignature['parameters'] {
  const takes: readonly (keyof typeof TAKES)[] = COMPARATORS[comparator].takes;

  return takes.map((each, position) => ({
    name: takes.length > 1 ? `${property}${position === 0 ? 'From' : 'To'}` : parameterFor(property),
    property,
    // Only equality can ask for null.
    takes: comparator === 'Equals' || comparator === 'NotEqual' ? '$Value' : TAKES[each],
  }));
}
