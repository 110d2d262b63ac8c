import { Context, fieldType, type Class } from '@sangreal/core';
import { propertyOf, type ClassPolicy, type PropertyDraft } from '@sangreal/validation';
import type { Handle } from '../associations/handle';
import type { Members } from '../associations/members';
import type { ToOne } from '../associations/to-one';
import { andThen, type MaybePromise } from '../connection/statement';
import { COLUMN_OPTIONS, columnDefaults, columnLimits } from '../model/column-limits';
import { domainLineage, ownMapping } from '../model/domain-class';
import type { Mapping } from '../model/mapping';
import { Orm } from '../orm';
import { hasChanged } from '../persistence/dirty';
import { layoutOf, stateOf } from '../persistence/entity-state';
import { isUnique } from '../persistence/unique';
import { DOMAIN_OBJECT_KIND, DOMAIN_OBJECTS_KIND } from './references';

/** What being stored adds to a class's properties. */
export const DOMAIN_POLICY: ClassPolicy = {
  options: COLUMN_OPTIONS,
  referenceKind: DOMAIN_OBJECT_KIND,
  referenceListKind: DOMAIN_OBJECTS_KIND,
  limits: columnLimits,
  isUnique: (object, property, scope) => isUnique(object, property, scope),

  defaults: (draft) => ({
    ...columnDefaults(draft),
    ...(isGenerated(draft) && { generated: true }),
    ...(isNullableOne(draft) && { nullable: true }),
  }),

  beforeValidate(object, fields) {
    const application = Context.find()?.application;
    const orm = application && Orm.find(application);
    if (!orm) return (object as { beforeValidate?(fields?: readonly string[]): unknown }).beforeValidate?.(fields);

    return andThen(orm.events.fire('beforeValidate', object, fields), () => loadWhatIsChecked(object));
  },
};

function isGenerated({ owner, name, type }: PropertyDraft): boolean {
  if (name === 'id') return setting(owner, 'id')?.generator !== 'assigned' && !setting(owner, 'id')?.composite;
  if (name === 'version') return setting(owner, 'version') !== false;
  return (
    (name === 'dateCreated' || name === 'lastUpdated') &&
    type === 'datetime' &&
    setting(owner, 'autoTimestamp') !== false
  );
}

/** `One<Artist | null>` */
function isNullableOne({ owner, name }: PropertyDraft): boolean {
  const declared = fieldType(owner, name);
  return declared?.kind === 'reference' && declared.name === 'One' && declared.arguments?.[0]?.nullable === true;
}

// The models are built from the properties, so these cannot ask a model.
function setting<Name extends 'id' | 'version' | 'autoTimestamp'>(type: Class, name: Name): Mapping[Name] {
  const defaults: Mapping | undefined = Context.find()?.application.config.dataSource?.mapping;
  return [...domainLineage(type).map(ownMapping), defaults].find((mapping) => mapping?.[name] !== undefined)?.[name];
}

/** A changed association that has constraints is loaded, so that they see all of it. */
function loadWhatIsChecked(object: object): MaybePromise<unknown> {
  let loading: MaybePromise<unknown> = undefined;

  for (const handle of stateOf(object).handles) {
    if (!handle.loaded && needsChecking(handle)) loading = andThen(loading, () => handle.load());
  }
  return loading;
}

function needsChecking(handle: Handle): boolean {
  const { owner, property } = handle;
  const constrained = Object.keys(propertyOf(owner.constructor as Class, property.name)?.constraints ?? {}).length > 0;

  if (property.kind !== 'toOne') {
    return (handle as Members).changes.length > 0 && (constrained || property.kind !== 'toMany');
  }

  const { snapshot } = stateOf(owner);
  return (
    constrained && (!snapshot || hasChanged(owner, layoutOf(owner).slotOf((handle as ToOne).property.column), snapshot))
  );
}
