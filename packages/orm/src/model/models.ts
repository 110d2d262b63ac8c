import { isDeepStrictEqual, types } from 'node:util';
import { Context, SangrealError, type Application, type Class } from '@sangreal/core';
import { propertiesOf, type PropertyDescription } from '@sangreal/validation';
import { dialectOf } from '../connection/connection';
import { isInverseSide, mapCollection, mapInverseSide } from './build/collections';
import { checkFields, completeModel, listProperties, sortCollections } from './build/complete';
import type { Draft } from './build/draft';
import { modelHierarchies } from './build/hierarchy';
import { mapCompositeId, mapIdentity } from './build/identity';
import { Tables } from './build/tables';
import { mapHasOne, mapToOne } from './build/to-one';
import { mapValue } from './build/values';
import type { Table } from './columns';
import { domainLineage, isDomainClass } from './domain-class';
import type { EntityModel } from './entity-model';
import type { PersistentProperty } from './properties';

type Fields = Record<string, unknown>;

const built = new WeakMap<Application, Models>();

/** How an application's domain classes are stored. It needs the settings and the artefacts, but no database. */
export class Models {
  readonly all: readonly EntityModel[];
  readonly tables: readonly Table[];
  private readonly byClass: ReadonlyMap<Class, EntityModel>;

  private constructor(application: Application) {
    const draft = startDraft(application);
    mapAll(draft);

    this.byClass = draft.models;
    this.all = [...draft.models.values()];
    this.tables = draft.tables.all;
  }

  static of(application: Application): Models {
    let models = built.get(application);

    // Before the start there is no context, and the defaults of properties depend on the settings.
    if (!models) built.set(application, (models = Context.outsideUnit(application).run(() => new Models(application))));
    return models;
  }

  find(type: Class): EntityModel | undefined {
    return this.byClass.get(type);
  }

  get(type: Class): EntityModel {
    const model = this.byClass.get(type);
    if (model) return model;

    const lends = isDomainClass(type) && this.all.some((other) => other.type.prototype instanceof type);
    throw new SangrealError('E_NOT_A_DOMAIN_CLASS', `${type?.name} is not a domain class of this application.`, {
      hint: lends
        ? 'It only lends its properties. To query it, put it in app/domain or give its mapping "tablePerHierarchy".'
        : 'Put it in app/domain, in a file of its own name. In a unit test, list it among the domains.',
    });
  }
}

function startDraft(application: Application): Draft {
  const models = modelHierarchies(application);
  const all = [...models.values()];

  const declaredBy = ({ type, parent }: EntityModel): PropertyDescription[] => {
    const inherited = parent ? propertiesOf(parent.type, application).map(({ name }) => name) : [];
    return propertiesOf(type, application).filter(({ name }) => !inherited.includes(name));
  };

  return {
    application,
    models,
    tables: new Tables(dialectOf(application)),
    declared: new Map(all.map((model) => [model, declaredBy(model)])),
    mapped: new Map(all.map((model) => [model, new Map()])),
  };
}

/** Each step needs the one before it to be done for every class. */
function mapAll(draft: Draft): void {
  const models = [...draft.models.values()];
  const samples = new Map(models.map((model) => [model, sampleOf(model)]));

  const map = (
    wanted: (description: PropertyDescription) => boolean,
    mapper: (draft: Draft, owner: EntityModel, description: PropertyDescription) => PersistentProperty,
  ): void => {
    for (const [model, mapped] of draft.mapped) {
      for (const description of draft.declared.get(model) ?? []) {
        if (!mapped.has(description.name) && wanted(description))
          mapped.set(description.name, mapper(draft, model, description));
      }
    }
  };

  for (const model of models) mapIdentity(draft, model);

  map(
    (description) => !isKeptElsewhere(description),
    (_, owner, description) => {
      if (['belongsTo', 'reference'].includes(description.kind.name)) return mapToOne(draft, owner, description);

      const place = { subject: owner.name, prefix: '', optional: false, sample: samples.get(owner), enclosing: [] };
      return mapValue(draft, owner, description, place);
    },
  );
  for (const model of models) mapCompositeId(draft, model);

  // Those that name their other side go first, so that the rest choose among what is left.
  map((description) => description.options.mappedBy !== undefined && !isInverseSide(description), mapElsewhere);
  map((description) => !isInverseSide(description), mapElsewhere);
  map(isInverseSide, mapInverseSide);

  for (const model of models) listProperties(draft, model);
  for (const model of models) completeModel(draft, model);
  for (const model of models) sortCollections(draft, model);

  for (const [model, sample] of samples) {
    checkFields(model, sample, Object.getPrototypeOf(domainLineage(model.type).at(-1)?.prototype) as object);
  }
}

function isKeptElsewhere({ kind }: PropertyDescription): boolean {
  return ['hasOne', 'hasMany', 'manyToMany'].includes(kind.name);
}

function mapElsewhere(draft: Draft, owner: EntityModel, description: PropertyDescription): PersistentProperty {
  return (description.kind.name === 'hasOne' ? mapHasOne : mapCollection)(draft, owner, description);
}

/** An initialiser may need a request, or something else that is not there at the start. */
function sampleOf({ type }: EntityModel): object | undefined {
  try {
    const [sample, other] = [0, 1].map(() => new (type as new () => object)()) as [Fields, Fields];

    // One random token must not go to every row that a table has. The time of the start is as good as any, though.
    for (const [name, value] of Object.entries(sample)) {
      if (!types.isDate(value) && !isDeepStrictEqual(value, other[name])) sample[name] = undefined;
    }
    return sample;
  } catch {
    return undefined;
  }
}
