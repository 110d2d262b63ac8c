import { Context, didYouMean, isPlainObject, SangrealError, type Class } from '@sangreal/core';
import { isUntrusted, propertiesOf, propertyOf } from '@sangreal/validation';
import { invalidValue } from './errors';

/** A new object with trusted values. */
export function create<T extends object>(type: Class<T>, values: object = {}): T {
  if (isUntrusted(values)) {
    throw new SangrealError('E_UNTRUSTED_VALUES', `${type.name}.create was given a request's parameters.`, {
      hint: `Use ${type.name}.bind(params), which converts them and skips what a request may not set.`,
    });
  }
  if (!isPlainObject(values)) throw invalidValue(`${type.name}.create`, 'a plain object of values', values);

  const application = Context.find()?.application;
  const object = new (type as new () => T)();
  application?.beans.inject(object);

  for (const [name, value] of Object.entries(values)) {
    const property = propertyOf(type, name, application);
    if (!property) checkTransient(type, object, name);
    if (value === undefined) continue;

    const embeds = property?.kind.name === 'embedded' && isPlainObject(value);
    (object as Record<string, unknown>)[name] = embeds ? create(property.target as Class, value) : value;
  }
  return object;
}

/** Besides stored properties, it takes a field that has an initial value, and one that has a setter. */
function checkTransient(type: Class, object: object, name: string): void {
  const isMember = name in object;
  const current = isMember ? (object as Record<string, unknown>)[name] : undefined;
  if (name === 'id' || name === 'version' || (isMember && typeof current !== 'function' && name !== '__proto__'))
    return;

  const names = propertiesOf(type).map((property) => property.name);
  throw new SangrealError('E_UNKNOWN_PROPERTY', `${type.name} has no property "${name}".`, {
    hint: didYouMean(name, names) ?? 'A transient field needs an initial value to be set this way.',
  });
}
