import { capitalise } from '@sangreal/core';
import type { Association } from '../model/properties';
import { isNew, layoutOf, peekHandle, stateOf } from '../persistence/entity-state';
import type { Handle } from './handle';
import { Members } from './members';
import { ToOne } from './to-one';

/** An object's handle for one association, made on first use. */
export function handleOf(object: object, name: string): Handle {
  let handle = peekHandle(object, name);
  if (handle) return handle;

  const property = layoutOf(object).model.property(name) as Association;
  handle = property.kind === 'toOne' ? new ToOne(object, property) : new Members(object, property);

  const state = stateOf(object);
  state.handles = state.handles.length === 0 ? [handle] : state.handles.concat(handle);
  return handle;
}

/** Gives a class the accessor for an association and, for a collection, `addTo…` and `removeFrom…`. */
export function defineAssociation(prototype: object, name: string, isCollection: boolean): void {
  Object.defineProperty(prototype, name, {
    configurable: true,
    get(this: object) {
      // Tools that inspect a class read its prototype's accessors.
      return Object.hasOwn(this, 'constructor') ? undefined : handleOf(this, name);
    },
    set(this: object, value: unknown) {
      // An initialiser such as `= []` says nothing, and runs before there is a model to ask.
      const isEmpty = value === null || value === undefined || (Array.isArray(value) && value.length === 0);
      if (!isEmpty || !isNew(this) || peekHandle(this, name)) handleOf(this, name).set(value);
    },
  });
  if (!isCollection) return;

  for (const [prefix, method] of [['addTo', 'add'] as const, ['removeFrom', 'remove'] as const]) {
    if (Object.hasOwn(prototype, prefix + capitalise(name))) continue;

    Object.defineProperty(prototype, prefix + capitalise(name), {
      configurable: true,
      writable: true,
      value(this: object, member: unknown): object {
        (handleOf(this, name) as Members)[method](member);
        return this;
      },
    });
  }
}
