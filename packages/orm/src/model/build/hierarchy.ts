import path from 'node:path';
import { classInfo, isPlainObject, sourceFilesUnder, type Application, type Class } from '@sangreal/core';
import { propertiesOf } from '@sangreal/validation';
import { domainLineage, isDomainClass, ownMapping } from '../domain-class';
import { EntityModel } from '../entity-model';
import type { Mapping } from '../mapping';
import { checkOptions, invalidMapping, type OptionKinds } from './mapping-errors';

const DEFAULTS: OptionKinds = {
  id: ['object'],
  version: ['boolean', 'string'],
  autoTimestamp: ['boolean'],
  cache: ['boolean'],
  tablePerHierarchy: ['boolean'],
};

const MAPPING: OptionKinds = {
  ...DEFAULTS,
  table: ['string'],
  sort: ['string', 'object'],
  order: ['string'],
  discriminator: ['string', 'number', 'object'],
  mappedSuperclass: ['boolean'],
  managed: ['boolean'],
};

const ID: OptionKinds = { generator: ['string'], column: ['string'], type: ['string'], composite: ['object'] };
const DISCRIMINATOR: OptionKinds = { column: ['string'], value: ['string', 'number'] };
const ROOT_ONLY = ['id', 'version', 'cache', 'tablePerHierarchy'] as const;

/** A bare model for each stored class, parents first. */
export function modelHierarchies(application: Application): Map<Class, EntityModel> {
  const defaults = application.config.dataSource.mapping ?? {};
  checkMapping('The setting "dataSource.mapping"', defaults, DEFAULTS);

  const stored = storedClasses(application);
  const models = new Map<Class, EntityModel>();

  const modelOf = (type: Class): EntityModel => {
    let model = models.get(type);
    if (model) return model;

    const lineage = domainLineage(type);
    const above = lineage.slice(1).find((ancestor) => stored.has(ancestor));
    const parent = above && modelOf(above);
    const own = above ? lineage.slice(0, lineage.indexOf(above)) : lineage;

    model = new EntityModel(type, parent, mappingOf(own, parent, defaults), isAbstract(type));
    models.set(type, model);
    return model;
  };

  stored.forEach(modelOf);
  return models;
}

/** The application's classes, those that they refer to, and those of their ancestors that are stored. */
function storedClasses(application: Application): Set<Class> {
  const found = application.artefacts('domain').map(({ value }) => value);
  const stranger = found.find((type) => !isDomainClass(type)) as Class | undefined;
  if (stranger) throw invalidMapping(String(stranger.name), 'is not a domain class.', 'Add "extends Domain".');

  const stored = new Set(found.filter((type) => !ownMapping(type).mappedSuperclass));
  const isInDomainFolder = domainFolderTest(application);

  // A set also visits what is added to it on the way.
  for (const type of stored) {
    for (const ancestor of domainLineage(type).slice(1)) {
      const { mappedSuperclass, table, tablePerHierarchy, discriminator } = ownMapping(ancestor);
      const asksToBe = (table ?? tablePerHierarchy ?? discriminator) !== undefined;
      if (!mappedSuperclass && (asksToBe || !isAbstract(ancestor) || isInDomainFolder(ancestor))) stored.add(ancestor);
    }

    for (const { name, target } of propertiesOf(type, application)) {
      if (!target || !isDomainClass(target)) continue;
      if (ownMapping(target).mappedSuperclass) {
        throw invalidMapping(
          `${type.name}.${name}`,
          `refers to ${target.name}, a mapped superclass, which has no table.`,
        );
      }
      stored.add(target);
    }
  }
  return stored;
}

// As in Grails, an abstract class in app/domain heads a hierarchy, and one elsewhere only lends its properties.
function domainFolderTest(application: Application): (type: Class) => boolean {
  let files: string[] | undefined;

  return (type) => {
    files ??= application.folders('app/domain').flatMap((folder) => sourceFilesUnder(folder));
    return files.some((file) => path.parse(file).name === type.name && application.load(file)[type.name] === type);
  };
}

function isAbstract(type: Class): boolean {
  return classInfo(type)?.abstract === true;
}

/** `own` is the class, then the ancestors that only lend it their properties. */
function mappingOf(own: readonly Class[], parent: EntityModel | undefined, defaults: Mapping): Mapping {
  const { table: _table, discriminator: _discriminator, ...inherited } = parent?.mapping ?? defaults;
  let mapping: Mapping = inherited;

  for (const type of own.toReversed()) {
    const declared = ownMapping(type);
    const subject = `${type.name}.mapping`;
    checkMapping(subject, declared, MAPPING);

    const misplaced = parent && ROOT_ONLY.find((name) => declared[name] !== undefined);
    if (misplaced)
      throw invalidMapping(subject, `sets "${misplaced}".`, `Set it on ${parent.root.name}, the top class.`);

    if (parent && declared.table && parent.mapping.tablePerHierarchy !== false) {
      const hint = `For a table of its own, set "tablePerHierarchy: false" on ${parent.root.name}.`;
      throw invalidMapping(subject, `names a table, but its rows are in that of ${parent.root.name}.`, hint);
    }

    const { mappedSuperclass: _lends, ...passed } = declared;
    mapping = { ...mapping, ...(passed.sort !== undefined && { order: undefined }), ...passed };
  }
  return mapping;
}

function checkMapping(subject: string, mapping: Mapping, kinds: OptionKinds): void {
  checkOptions(subject, mapping, kinds);
  if (mapping.id) checkOptions(`${subject}.id`, mapping.id, ID);
  if (isPlainObject(mapping.discriminator))
    checkOptions(`${subject}.discriminator`, mapping.discriminator, DISCRIMINATOR);
}
