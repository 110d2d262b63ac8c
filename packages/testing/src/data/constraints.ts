import { didYouMean, isSubclass, SangrealError, type Class } from '@sangreal/core';
import { Domain, type DomainValues } from '@sangreal/orm';
import { bindCommand, propertiesOf, Validateable } from '@sangreal/validation';
import { Host } from '../application/host';
import { mustAwait } from '../lifecycle/awaited';
import { show } from '../lifecycle/show';
import { create, saveRows, type Row } from './mock-domain';

/** Any of a class's values; null is allowed everywhere, since constraints are there to refuse it. */
export type CheckedValues<T> = { [Name in keyof DomainValues<T>]?: DomainValues<T>[Name] | null };

/** Makes an object with these values and validates it. Check the result with `toFailConstraint`. */
export type Validator<T> = (values?: CheckedValues<T>) => Promise<T>;

/** Saves the rows that `unique` is to compare with, and gives a function that makes validated objects. */
export function mockForConstraintsTests<T extends Validateable>(
  type: Class<T>,
  existing: readonly Row<NoInfer<T>>[] = [],
): Promise<Validator<T>> {
  const name = 'mockForConstraintsTests';

  return mustAwait(name, async () => {
    requireValidateable(type, name);
    if (isSubclass(type, Domain) || existing.length > 0) await saveRows(name, type, existing);
    return (values) => validated(type, values);
  });
}

/** A command as an action gets it for these parameters: with its beans injected, bound and validated. */
export function mockCommandObject<T extends Validateable>(type: Class<T>, params: object = {}): Promise<T> {
  return mustAwait('mockCommandObject', () => {
    requireValidateable(type, 'mockCommandObject');
    return Host.current('mockCommandObject').visitor.within(
      (webRequest) => bindCommand(type, webRequest.params),
      params,
    );
  });
}

export function validated<T extends Validateable>(type: Class<T>, values: object = {}): Promise<T> {
  return mustAwait('validate', async () => {
    const { beans } = Host.current('validate').application;
    for (const name of Object.keys(values)) if (name !== 'id') requireProperty(type, name);

    const object = isSubclass(type, Domain)
      ? (create(type, values) as Validateable as T)
      : Object.assign(beans.inject(new (type as Class as new () => T)()), values);
    await object.validate();
    return object;
  });
}

export function requireProperty(type: Class, name: string): void {
  const names = propertiesOf(type).map((property) => property.name);
  if (names.includes(name)) return;
  throw new SangrealError('E_UNKNOWN_PROPERTY', `${type.name} has no property "${name}".`, {
    hint: didYouMean(name, names),
  });
}

function requireValidateable(type: unknown, user: string): void {
  if (isSubclass(type, Validateable)) return;
  throw new SangrealError('E_NOT_VALIDATEABLE', `${user} takes a domain class or a command, not ${show(type)}.`);
}
