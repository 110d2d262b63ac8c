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

/** The ORM's grammar of finders, which this package may not import. */
export interface FinderGrammar {
  /** The finders that are declared although no source calls them, so that an editor can complete them. */
  usualNames(properties: readonly StoredProperty[]): string[];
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

export function domainFacts(domain: Lineage, called: readonly string[]): DomainFacts {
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
    // Without the names that are plainly another class's, a new call rewrites few files.
    called: called.filter((finder) => properties.some((property) => finder.includes(capitalise(property.name)))),
  };
}

/** The lines that give a domain class its finders, `addTo…` and `removeFrom…`, inside its module. */
export function domainDeclarations(facts: DomainFacts, hasParents: boolean, grammar: FinderGrammar): string[] {
  const { name, typeParameters, properties } = facts;
  const generic = (names: readonly string[]): string => (names.length > 0 ? `${name}<${names.join(', ')}>` : name);
  const self = generic(typeParameters.map(() => 'any'));

  const methods = facts.collections.flatMap((collection) =>
    Object.entries({ addTo: '$Added', removeFrom: '$Removed' })
      .map(([prefix, takes]) => [prefix + capitalise(collection), takes] as const)
      .filter(([method]) => !facts.members.includes(method))
      .map(([method, takes]) => `  ${method}(member: ${takes}<${self}['${collection}']>): this;`),
  );

  // Hundreds of finders share a few dozen lists of parameters. Writing each list once keeps the file quick to parse.
  const types = new Map<string, { names: string[]; keys: Set<string> }>();
  for (const finder of new Set([...grammar.usualNames(properties), ...facts.called])) {
    const signature = facts.statics.includes(finder) ? undefined : grammar.signature(finder, properties);
    if (!signature) continue;

    const parameters = signature.parameters.map((p) => `${p.name}: ${p.takes}<${self}['${p.property}']>`);
    const type = `${signature.group}<${self}, [${parameters.join(', ')}]`;
    const { names = [], keys = new Set<string>() } = types.get(type) ?? {};
    types.set(type, { names: [...names, finder], keys: keys.add(`'${signature.key}'`) });
  }

  return [
    ...(methods.length > 0 ? [`interface ${generic(typeParameters)} {`, ...methods, '}'] : []),
    `namespace ${name} {`,
    ...[...types].map(
      ([type, { names, keys }]) =>
        `  const { ${names.join(', ')} }: ${type}, ${[...keys].join(' | ')}${hasParents ? ', $Parents' : ''}>;`,
    ),
    '}',
  ];
}
