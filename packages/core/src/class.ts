/** Any class, abstract ones included. */
export type Class<T = object> = abstract new (...args: never[]) => T;

export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && value.prototype !== undefined;
}

export function isSubclass<T>(value: unknown, base: Class<T>): value is Class<T> {
  return typeof value === 'function' && value.prototype instanceof base;
}

/** A class and its ancestors, the class itself first. */
export function lineageOf(type: Class): Class[] {
  const lineage: Class[] = [];
  for (let next: unknown = type; isClass(next); next = Object.getPrototypeOf(next)) lineage.push(next);
  return lineage;
}
