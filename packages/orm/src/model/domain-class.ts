import { isClass, lineageOf, type Class } from '@sangreal/core';
import { POLICY, type ClassPolicy } from '@sangreal/validation';
import type { Mapping } from './mapping';

/** Whether a value is a class that extends `Domain`. */
export function isDomainClass(value: unknown): boolean {
  // `Domain` itself imports the whole package, so it is known here by the policy that it alone declares.
  return isClass(value) && !Object.hasOwn(value, POLICY) && !!(value as { [POLICY]?: ClassPolicy })[POLICY]?.isUnique;
}

/** A class and its ancestors below `Domain`, the class itself first. */
export function domainLineage(type: Class): Class[] {
  return lineageOf(type).filter(isDomainClass);
}

/** The `static mapping` that this very class declares. */
export function ownMapping(type: Class): Mapping {
  return (Object.hasOwn(type, 'mapping') && (type as { mapping?: Mapping }).mapping) || {};
}
