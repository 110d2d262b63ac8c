import { isSubclass } from '@sangreal/core';
import { Validateable, type BindOptions } from '@sangreal/validation';

/** As much of a domain class as this package needs. It is known by its shape, because the ORM is not below `web`. */
export interface DomainClass {
  readonly name: string;
  get(id: unknown): Promise<Validateable | null>;
  bind(source: object, options: BindOptions): Validateable;
}

export function isDomainClass(type: unknown): type is DomainClass {
  return isSubclass(type, Validateable) && typeof (type as Partial<DomainClass>).get === 'function';
}
