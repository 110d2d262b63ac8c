import { capitalise } from '@sangreal/core';
import type { PropertyKind } from './property-kind';
import type { Lineage, SourceIndex } from './source-index';

export interface StoredProperty {
  readonly name: string;
  readonly kind: PropertyKind;
}

/** What a finder gives and takes. `group` and `takes` are types of `finders.d.ts`. */
export interface FinderSignature {
  readonly group: string;
  /** What the group knows it by. */
  readonly key: string;
  readonly parameters: readonly { name: string; property: string; takes: string }[];
}

/** The usual finders of one property, all of which `$OfProperty` in `finders.d.ts` describes. */
export interface PropertyFinders {
  readonly property: string;
  readonly names: readonly string[];
  /** What to call the parameter of a finder that has one. */
  readonly parameter: string;
}

/** The ORM's grammar of finders, which this package may not import. */
export interface FinderGrammar {
  /** The finders that are declared although no source calls them, so that an editor can complete them. */
  usual(properties: readonly StoredProperty[]): { byProperty: PropertyFinders[]; others: string[] };
  /** Nothing for a name that is no finder of these properties. */
  signature(name: string, properties: readonly StoredProperty[]): FinderSignature | undefined;
}

/** All that the declarations of one domain class are made from. */
export interface DomainFacts {
  readonly name: string;
  readonly typeParameters: readonly string[];
  readonly properties: readonly StoredProperty[];
  /** Names that the class has itself, and that must not be declared again. */
  readonly statics: readonly string[];
  readonly members: readonly string[];
  /** Its own collections; a subclass inherits the methods of the others. */
  readonly collections: readonly string[];
  /** Its fields and getters that no column holds. */
  readonly transients: readonly string[];
  /** The names of finders that the sources may be calling on it. */
  readonly called: readonly string[];
}

// The ORM's own methods that look like finders.
const BUILT_IN = /^find(All)?$|^find(All|OrCreate|OrSave)?Where$/;

/** Each domain class and each of their ancestors, wherever those are declared. */
export function domainClassesOf(index: SourceIndex): Lineage[] {
  const lineages = index.artefacts('domain', '').flatMap(({ lineage }) => lineage ?? []);
  const classes = lineages.filter(({ base }) => base === 'Domain' || base === '?').flatMap((each) => each.classes);
  return [...new Set(classes)].map((each) => index.lineageOf(each)).filter(({ base }) => base !== '');
}

/** The stored properties of a class, with the inherited ones. */
export function propertiesOf({ classes }: Lineage): StoredProperty[] {
  const kinds = new Map<string, PropertyKind>([
    ['id', classes.some(({ hasTextId }) => hasTextId) ? 'text' : 'ordered'],
    ['version', 'ordered'],
  ]);
  for (const { name, stored } of classes.toReversed().flatMap(({ members }) => members)) {
    if (stored && /^[\p{ID_Continue}$]+$/u.test(name)) kinds.set(name, stored);
  }
  return [...kinds].map(([name, kind]) => ({ name, kind }));
}

/** Gives the names of the finders that any source may be calling on a class. */
export function calledFinders(index: SourceIndex, domains: readonly Lineage[]): (domain: Lineage) => string[] {
  const classNames = new Set(domains.map(({ classes }) => classes[0]?.name));
  const byReceiver = new Map<string, Set<string>>();

  for (const use of index.files.flatMap((file) => index.cache.findersIn(file))) {
    const [receiver = '', name = ''] = use.split('.');

    // A query, `this` or a variable may stand for any class.
    const key = classNames.has(receiver) ? receiver : '';
    if (!BUILT_IN.test(name)) byReceiver.set(key, (byReceiver.get(key) ?? new Set<string>()).add(name));
  }

  return ({ classes }) => {
    const names = ['', ...classes.map(({ name }) => name)].flatMap((key) => [...(byReceiver.get(key) ?? [])]);
    return [...new Set(names)].sort();
  };
}

/** A name that a subclass stores is left out, so that the subclass can still stand in for this class. */
function transientsOf({ classes }: Lineage, domains: readonly Lineage[]): string[] {
  const plain = classes.flatMap(({ members }) => members.filter(({ isPlain }) => isPlain).map(({ name }) => name));
  if (plain.length === 0) return [];

  const family = domains.filter((each) => each.classes.includes(classes[0]!)).flatMap((each) => each.classes);
  const others = family.flatMap(({ members }) => members.filter(({ isPlain }) => !isPlain).map(({ name }) => name));
  return [...new Set(plain)].filter((name) => !['id', 'version', ...others].includes(name));
}

export function domainFacts(domain: Lineage, called: readonly string[], domains: readonly Lineage[]): DomainFacts {
  const { classes } = domain;
  const { name, typeParameters } = classes[0]!;
  const ownAndMixed = classes.slice(0, Math.max(1, classes[0]!.parents.length));
  const properties = propertiesOf(domain);

  return {
    name,
    typeParameters,
    properties,
    statics: classes.flatMap(({ statics }) => statics.map((each) => each.name)),
    members: classes.flatMap(({ members }) => members.map((each) => each.name)),
    collections: ownAndMixed.flatMap(({ members }) =>
      members.flatMap((m) => (m.stored === 'collection' ? m.name : [])),
    ),
    transients: transientsOf(domain, domains),
    // Without the names that are plainly another class's, a new call rewrites few files.
    called: called.filter((finder) => properties.some((property) => finder.includes(capitalise(property.name)))),
  };
}

/** What a domain class's objects get: `addTo…`, `removeFrom…`, and the names that queries must refuse. */
export function domainMembers(facts: DomainFacts, self = typeOf(facts.name, facts.typeParameters)): string[] {
  const { collections, members, transients } = facts;
  const methods = collections.flatMap((collection) =>
    Object.entries({ addTo: '$Added', removeFrom: '$Removed' })
      .map(([prefix, takes]) => [prefix + capitalise(collection), takes] as const)
      .filter(([method]) => !members.includes(method))
      .map(([method, takes]) => `${method}(member: ${takes}<${self}['${collection}']>): this;`),
  );

  const names = transients.map((each) => `${JSON.stringify(each)}: true`).join('; ');
  return names ? [...methods, `readonly $transient?: { ${names} };`] : methods;
}

/** A domain class's finders, as the members of a namespace. */
export function finderDeclarations(facts: DomainFacts, hasParents: boolean, grammar: FinderGrammar): string[] {
  const self = typeOf(facts.name, facts.typeParameters);
  const { byProperty, others } = grammar.usual(facts.properties);
  const usual = new Set(byProperty.flatMap(({ names }) => names));

  const declare = (names: readonly string[], group: string, ...given: string[]): string[] => {
    const free = names.filter((name) => !facts.statics.includes(name));
    const type = `${group}<${[self, ...given, ...(hasParents ? ['$Parents'] : [])].join(', ')}>`;
    return free.length > 0 ? [`const { ${free.join(', ')} }: ${type};`] : [];
  };

  // A class has hundreds of finders. One type for all of a property's keeps the file quick to parse.
  const ofProperties = byProperty.flatMap(({ property, names, parameter }) => {
    const labels = [`[${parameter}: 0]`, `[${property}From: 0, ${property}To: 0]`];
    return declare(names, '$OfProperty', `${self}['${property}']`, `'${capitalise(property)}'`, ...labels);
  });

  const singles = [...new Set([...others, ...facts.called])].flatMap((name) => {
    const signature = usual.has(name) ? undefined : grammar.signature(name, facts.properties);
    if (!signature) return [];

    const parameters = signature.parameters.map((p) => `${p.name}: ${p.takes}<${self}['${p.property}']>`);
    return declare([name], signature.group, `[${parameters.join(', ')}]`, `'${signature.key}'`);
  });
  return [...ofProperties, ...singles];
}

function typeOf(name: string, typeParameters: readonly string[]): string {
  return typeParameters.length > 0 ? `${name}<${typeParameters.map(() => 'any').join(', ')}>` : name;
}
