import { isClass, type Application, type Class } from '@sangreal/core';
import { declaresProperties, propertiesOf } from '@sangreal/validation';
import type { Action } from './action';

/** The domain classes, the classes of some actions' arguments, and every class that is nested in one of those. */
export function boundClasses(application: Application, actions: readonly (Action | undefined)[]): Class[] {
  const classes = new Set<Class>();
  const add = (type: unknown): unknown => isClass(type) && declaresProperties(type) && classes.add(type);

  const hasDomains = application.registry.types.some(({ name }) => name === 'domain');
  for (const { value } of hasDomains ? application.artefacts('domain') : []) add(value);
  for (const { target } of actions.flatMap((action) => action?.parameters ?? [])) add(target);

  // A set visits what is added to it on the way.
  for (const type of classes) for (const { target } of propertiesOf(type)) add(target);
  return [...classes];
}
