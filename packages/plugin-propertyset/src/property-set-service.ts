import { Context, SangrealError, type Application, type Class, type Domain } from '@sangreal/runtime';
import { entityOf, fromEntity, identityOf, toEntity, type Entity, type EntityId } from './gorm/entity';
import type { PropertyTables } from './gorm/property-tables';
import { PropertySet, valuesOf } from './property-set';
import { inferEntry } from './stores/changes';
import type { Entry, PropertyValue } from './values/entry';
import { checkKey, checkName, compareText } from './values/text';

/** The bean `propertySetService`: the sets that are kept in the database. */
export class PropertySetService {
  /** @internal */
  constructor(
    private readonly tables: PropertyTables,
    private readonly application: Application,
  ) {}

  /** The set of any entity, or of a saved domain object. Nothing is read or written yet. */
  getPropertySet(...owner: [entityId: EntityId, entityName: string] | [object: Domain<unknown>]): PropertySet {
    const entity = typeof owner[0] === 'object' ? entityOf(owner[0]) : toEntity(owner[0], owner[1] as string);
    return new PropertySet(this.tables.storeFor(entity));
  }

  /** The values of many entities, in one query, under the id or object that was given for each. */
  getAll<Id extends EntityId>(
    entityIds: readonly Id[],
    entityName: string,
  ): Promise<Map<Id, Record<string, PropertyValue>>>;
  getAll<T extends Domain<unknown>>(objects: readonly T[]): Promise<Map<T, Record<string, PropertyValue>>>;
  async getAll(
    owners: readonly (EntityId | Domain<unknown>)[],
    entityName = '',
  ): Promise<Map<unknown, Record<string, PropertyValue>>> {
    const entities = owners.map((owner) => (typeof owner === 'object' ? entityOf(owner) : toEntity(owner, entityName)));

    const entries = new Map(entities.map((entity): [string, Entry[]] => [identityOf(entity), []]));
    for (const row of await this.tables.entriesOf(entities)) entries.get(identityOf(row.entity))?.push(row);

    return new Map(entities.map((entity, index) => [owners[index], valuesOf(entries.get(identityOf(entity)) ?? [])]));
  }

  /** The ids, in order, of the entities that have a key or, with a value, that hold it there. One query. */
  async findEntityIds(
    entity: string | Class<Domain<unknown>>,
    key: string,
    ...value: [] | [value: PropertyValue | object]
  ): Promise<EntityId[]> {
    const names = typeof entity === 'function' ? namesOf(entity, this.application) : [entity];
    for (const name of names) checkName(name, "an entity's name");
    checkKey(key);
    // Throws for what no property can hold, such as undefined, which would otherwise match nothing in silence.
    if (value.length > 0) inferEntry(key, value[0]);

    const { reader } = await this.tables.open();
    const rows = await reader.find(names, key, ...value);
    return rows
      .map((row) => row.entity)
      .sort(compareEntities)
      .map((found) => fromEntity(found).entityId);
  }
}

/** The entity names of a class's objects: its own, and its subclasses'. */
export function namesOf(type: Class, application: Application): string[] {
  const subclasses = application.artefacts('domain').filter(({ value }) => value.prototype instanceof type);
  return [type.name, ...subclasses.map(({ value }) => value.name)];
}

export function compareEntities(a: Entity, b: Entity): number {
  return a.id === b.id ? compareText(a.name, b.name) : a.id < b.id ? -1 : 1;
}

/** The service of the application that is running this code. */
export function currentService(): PropertySetService {
  const { beans } = Context.current().application;
  if (beans.has('propertySetService')) return beans.get('propertySetService');

  throw new SangrealError('E_MISSING_PLUGIN', 'The plugin "propertyset" is not installed.', {
    hint: 'Run "sangreal install-plugin propertyset".',
  });
}
