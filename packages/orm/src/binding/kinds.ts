import { OBJECT_KIND, SKIP, type PropertyDescription, type PropertyKind } from '@sangreal/validation';
import type { Members } from '../associations/members';
import type { ToOne } from '../associations/to-one';
import type { ToOneProperty } from '../model/properties';
import { layoutOf, peekHandle, stateOf } from '../persistence/entity-state';
import { cascadeTargets } from '../persistence/graph';
import { bindCollection } from './bind-collection';
import { bindHasOne, bindToOne } from './bind-to-one';

// Constraints see only what is in memory. What is not loaded has not changed, or was loaded before validation began.

function readToOne(owner: object, { name }: PropertyDescription): unknown {
  const { snapshot } = stateOf(owner);
  const handle = peekHandle(owner, name) as ToOne | undefined;
  if (handle) return handle.target ?? (handle.key === null ? null : SKIP);
  if (!snapshot) return null;

  const layout = layoutOf(owner);
  return layout.stored(snapshot, (layout.model.property(name) as ToOneProperty).column) === null ? null : SKIP;
}

function readMembers(owner: object, { name, kind }: PropertyDescription): unknown {
  const { snapshot } = stateOf(owner);
  const handle = peekHandle(owner, name) as Members | undefined;
  if (handle ? !handle.loaded : snapshot) return SKIP;

  const members = handle?.entries.map(({ member }) => member) ?? [];
  return kind.shape === 'many' ? members : (members[0] ?? null);
}

function children(owner: object, { name }: PropertyDescription): [string, object][] {
  const handle = peekHandle(owner, name);
  return handle ? cascadeTargets(handle) : [];
}

const TO_ONE = {
  shape: 'one',
  options: ['cascade'],
  read: readToOne,
  children,
  bind: (field) => bindToOne(field),
} satisfies Partial<PropertyKind>;

const COLLECTION = {
  shape: 'many',
  options: ['cascade', 'mappedBy', 'sort', 'order', 'list', 'map', 'indexColumn', 'joinTable'],
  read: readMembers,
  children,
  bind: (field) => bindCollection(field),
} satisfies Partial<PropertyKind>;

/** How validation reads, binds and cascades through each kind of association. */
export const ASSOCIATION_KINDS = {
  belongsTo: { ...TO_ONE, name: 'belongsTo' },
  reference: { ...TO_ONE, name: 'reference' },
  hasOne: {
    name: 'hasOne',
    shape: 'one',
    options: ['cascade', 'mappedBy'],
    read: readMembers,
    children,
    bind: (field) => bindHasOne(field),
  },
  hasMany: { ...COLLECTION, name: 'hasMany' },
  manyToMany: { ...COLLECTION, name: 'manyToMany' },
} satisfies Record<string, PropertyKind>;

export const EMBEDDED_KIND: PropertyKind = { ...OBJECT_KIND, name: 'embedded', options: ['prefix'] };
