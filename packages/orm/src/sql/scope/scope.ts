import { didYouMean, SangrealError } from '@sangreal/core';
import {
  isCollection,
  type CollectionProperty,
  type EmbeddedProperty,
  type PersistentProperty,
} from '../../model/properties';
import type { Alias, PropertyNode } from '../../query/tree/query-node';
import type { Compilation } from '../compilation';
import { invalidQuery, type EntityOperand, type Operand, type Term } from './term';

/** A path that ends at a collection. */
export interface CollectionPlace {
  readonly kind: 'collection';
  readonly property: CollectionProperty;
  readonly owner: EntityOperand;
  readonly label: string;
}

/** What an alias names. */
export interface Binding {
  readonly operand: Operand;
  readonly key?: Term | undefined;
}

/** What differs from one clause of a query to the next. */
export interface ClauseRules {
  /** Gives a collection's member when a path leads through it. Without it, such a path is an error. */
  readonly cross?: ((collection: CollectionPlace) => Operand | undefined) | undefined;
  /** Aggregates are allowed, and this is told of each. */
  readonly onAggregate?: (() => void) | undefined;
  /** Is told of each property that is used outside an aggregate. */
  readonly onProperty?: ((operand: Operand) => void) | undefined;
  readonly sorting?: boolean | undefined;
}

// A path can come from a request, and each step of it is a join.
const LONGEST_PATH = 8;

/** Resolves the paths of one clause: against its own object, or against an alias of any enclosing query. */
export class Scope {
  constructor(
    readonly compilation: Compilation,
    readonly self: Operand,
    private readonly aliases: ReadonlyMap<Alias, Binding> = new Map(),
    readonly rules: ClauseRules = {},
  ) {}

  /** A scope inside this one, in which paths start from another object. */
  enter(binding: Binding, alias?: Alias): Scope {
    return new Scope(this.compilation, binding.operand, this.naming(alias, binding).aliases);
  }

  naming(alias: Alias | undefined, binding: Binding): Scope {
    if (alias === undefined) return this;
    return new Scope(this.compilation, this.self, new Map(this.aliases).set(alias, binding), this.rules);
  }

  under(rules: ClauseRules): Scope {
    return new Scope(this.compilation, this.self, this.aliases, rules);
  }

  binding(alias: Alias): Binding {
    const binding = this.aliases.get(alias);
    if (binding) return binding;

    if (typeof alias === 'string') throw invalidQuery(`The query has no alias "${alias}".`);
    throw invalidQuery('A property of one "where" function is used outside it.', 'Run only the outer query.');
  }

  /** A path to a collection stands for its member. */
  operand(node: PropertyNode): Operand {
    const operand = this.member(this.place(node));
    if (operand.kind === 'embedded' && !node.allowSecret && holdsSecret(operand.property)) {
      throw secretError(`A part of ${operand.label}`, this.rules.sorting);
    }

    this.rules.onProperty?.(operand);
    return operand;
  }

  place(node: PropertyNode): Operand | CollectionPlace {
    const names = node.path === '' ? [] : node.path.split('.');
    if (names.length > LONGEST_PATH) throw invalidQuery(`A property path may have at most ${LONGEST_PATH} steps.`);

    // In a query string, a path starts with its alias.
    const alias = node.alias ?? (names.length > 0 && this.aliases.has(names[0]!) ? names.shift() : undefined);
    let place: Operand | CollectionPlace = alias === undefined ? this.self : this.binding(alias).operand;

    for (const name of names) place = this.step(this.member(place), name, node);
    return place;
  }

  private member(place: Operand | CollectionPlace): Operand {
    if (place.kind !== 'collection') return place;

    const member = this.rules.cross?.(place);
    if (member) return member;
    throw invalidQuery(
      `${place.label} is a collection, so it has no one value to ${this.rules.sorting ? 'sort by' : 'use'}.`,
    );
  }

  private step(from: Operand, name: string, node: PropertyNode): Operand | CollectionPlace {
    const label = `${from.label}.${name}`;

    if (from.kind === 'entity' && name === 'id') {
      return from.model.id.generator === 'composite' ? from : { ...from.terms[0]!, label };
    }

    const property = propertyOf(from, name);
    if (property.secret && (this.rules.sorting || !node.allowSecret)) throw secretError(label, this.rules.sorting);
    if (isCollection(property)) return { kind: 'collection', property, owner: from as EntityOperand, label };

    const owner = from.kind === 'embedded' ? from.owner : (from as EntityOperand).source();
    switch (property.kind) {
      case 'value':
        return owner.term(property.column, label);
      case 'embedded':
        return { kind: 'embedded', property, owner, label };
      case 'hasOne':
        return owner.join(property).operand(label);
      case 'toOne': {
        const terms = [owner.term(property.column, label)];
        return { kind: 'entity', model: property.target, terms, label, source: () => owner.join(property) };
      }
    }
  }
}

function propertyOf(from: Operand, name: string): PersistentProperty {
  if (from.kind === 'entity') return from.model.property(name, 'input');

  const properties = from.kind === 'embedded' ? from.property.properties : undefined;
  const property = properties?.get(name);
  if (property) return property;

  throw new SangrealError('E_UNKNOWN_PROPERTY', `${from.label} has no property "${name}".`, {
    hint: didYouMean(name, properties?.keys() ?? []),
    fault: 'input',
  });
}

function holdsSecret({ properties }: EmbeddedProperty): boolean {
  return [...properties.values()].some((inner) => inner.secret || (inner.kind === 'embedded' && holdsSecret(inner)));
}

function secretError(label: string, sorting: boolean | undefined): SangrealError {
  return new SangrealError(
    'E_SECRET_PROPERTY',
    `${label} is secret, so it cannot be ${sorting ? 'sorted' : 'searched by name'}.`,
    {
      hint: sorting ? undefined : 'Use a dynamic finder or a where expression, whose names never come from a request.',
      fault: 'input',
    },
  );
}
