import { types } from 'node:util';
import { didYouMean, SangrealError } from '@sangreal/runtime';
import type { EntityId } from './gorm/entity';
import { PropertySet, type PropertySetOptions } from './property-set';
import { currentService } from './property-set-service';
import { AggregateStore } from './stores/aggregate-store';
import { CachedStore } from './stores/cached-store';
import { put } from './stores/changes';
import { shelfOn } from './stores/map-shelf';
import { MemoryStore } from './stores/memory-store';
import type { Store } from './stores/store';
import { isRecord } from './values/json';

/** The implementations by name, with the arguments of each. */
export interface PropertySetArguments {
  /** In the database of the running application. */
  gorm: { entityId: EntityId; entityName: string };
  /** In this object alone. */
  memory: object;
  /** In a Map of plain values, which stays in step with the set. A plain object only gives the first values. */
  map: { map?: Map<string, unknown> | Readonly<Record<string, unknown>> };
  /** Writes through to another set, and remembers what was read or written. */
  cached: { propertySet: PropertySet };
  /** Reads from the first member that has a key, and writes to the first that accepts it. */
  aggregate: { propertySets: readonly PropertySet[] };
}

type Name = keyof PropertySetArguments;
type Arguments<N extends Name> = PropertySetArguments[N] & PropertySetOptions;

const IMPLEMENTATIONS: { [N in Name]: { takes: string[]; create(args: PropertySetArguments[N]): Store } } = {
  gorm: {
    takes: ['entityId', 'entityName'],
    create: ({ entityId, entityName }) => PropertySet.storeOf(currentService().getPropertySet(entityId, entityName)),
  },
  memory: { takes: [], create: () => new MemoryStore() },
  map: {
    takes: ['map'],
    create({ map = new Map<string, unknown>() }) {
      if (types.isMap(map)) return new MemoryStore(shelfOn(map as Map<string, unknown>));
      return isRecord(map) ? new MemoryStore(shelfOn(new Map(Object.entries(map)))) : refuse('"map" must be a Map.');
    },
  },
  cached: {
    takes: ['propertySet'],
    create: ({ propertySet }) =>
      propertySet ? new CachedStore(PropertySet.storeOf(propertySet)) : refuse('"cached" needs a propertySet.'),
  },
  aggregate: {
    takes: ['propertySets'],
    create: ({ propertySets }) =>
      Array.isArray(propertySets) && propertySets.length > 0
        ? new AggregateStore(propertySets.map((member: PropertySet) => PropertySet.storeOf(member)))
        : refuse('"aggregate" needs a list of propertySets.'),
  },
};

/** Makes and copies PropertySets. */
export const PropertySetManager = {
  /** A set of one implementation: `getInstance('gorm', { entityId: 10010, entityName: 'Address' })`. */
  getInstance<N extends Name>(
    name: N,
    ...[args]: N extends 'memory' | 'map' ? [Arguments<N>?] : [Arguments<N>]
  ): PropertySet {
    const names = Object.keys(IMPLEMENTATIONS);
    if (!names.includes(name)) {
      refuse(
        `There is no PropertySet implementation "${name}".`,
        didYouMean(String(name), names) ?? `Use one of ${names.join(', ')}.`,
      );
    }

    const { takes, create } = IMPLEMENTATIONS[name];
    const known = [...takes, 'schema', 'readOnly'];
    const unknown = Object.keys(args ?? {}).find((key) => !known.includes(key));
    if (unknown) refuse(`"${name}" takes no argument "${unknown}".`, didYouMean(unknown, known));

    return new PropertySet(create((args ?? {}) as PropertySetArguments[N]), args);
  },

  /** Empties the target, then copies every key with its type. If the target refuses one, it stays as it was. */
  async clone(source: PropertySet, target: PropertySet): Promise<void> {
    const entries = await PropertySet.storeOf(source).readAll();
    await PropertySet.storeOf(target).write(entries.map(put), { replace: true });
  },
};

function refuse(message: string, hint?: string): never {
  throw new SangrealError('E_INVALID_OPTION', message, { hint });
}
