import type { Application, Class } from '@sangreal/core';
import { describeDomain, type Domain } from '@sangreal/orm';
import { fieldsOf, leavesOf } from './field';
import { idFromText } from './identity';

/** The static methods that scaffolding calls, for a class that is known only at run time. */
export interface DomainStatics<T> {
  get(id: unknown): Promise<T | null>;
  create(values: object): T;
  withNewSession<Result>(work: () => Promise<Result>): Promise<Result>;
}

export function staticsOf<T = Domain>(type: Class): DomainStatics<T> {
  return type as unknown as DomainStatics<T>;
}

/** The class and those below it, without the abstract ones. */
export function concreteClasses(type: Class, application: Application): Class[] {
  const family = [type, ...describeDomain(type, application).subclasses];
  return family.filter((member) => !describeDomain(member, application).abstract);
}

/** The object with an id as a URL spells it; null for a missing row and for junk. */
export async function findById<T = Domain>(type: Class, text: unknown, application: Application): Promise<T | null> {
  const id = idFromText(type, text, application);
  return id === undefined ? null : staticsOf<T>(type).get(id);
}

/** Whether the database computes any of its values, which an object then lacks until it is read again. */
export function hasFormula(type: Class, application: Application): boolean {
  return leavesOf(fieldsOf(type, application)).some(({ stored }) => stored?.kind === 'value' && !stored.column);
}
