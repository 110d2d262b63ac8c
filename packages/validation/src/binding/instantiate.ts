import { Context, type Class } from '@sangreal/core';

/** A new object of a class, with its `@Inject` fields filled. */
export function instantiate<T extends object>(type: Class<T>): T {
  const object = new (type as new () => T)();
  return Context.find()?.application.beans.inject(object) ?? object;
}
