import { injectionsOf, isPlainObject, type Class } from '@sangreal/core';
import type { Values } from '../params/parameter-tree';

/** The fields of a session or flash bean that are its own: not its functions, and not the beans that it was given. */
export function stateOfBean(bean: object, knownBeans: WeakSet<object>): Values {
  const injected = injectionsOf(bean.constructor as Class).map(({ property }) => property);
  const isOwn = ([name, value]: [string, unknown]): boolean =>
    !injected.includes(name) && typeof value !== 'function' && !knownBeans.has(value as object);

  return Object.fromEntries(Object.entries(bean).filter(isOwn));
}

/** Puts stored fields into a new bean. A field that starts as an object of a class keeps that class. */
export function restoreBean(bean: object, state: unknown): object {
  for (const [name, value] of Object.entries(state ?? {})) {
    const initial = (bean as Values)[name];
    const isInstance = typeof initial === 'object' && initial !== null && !isPlainObject(initial);

    if (isInstance && isPlainObject(value)) restoreBean(initial, value);
    else Reflect.set(bean, name, value);
  }
  return bean;
}
