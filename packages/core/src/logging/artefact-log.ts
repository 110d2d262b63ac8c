import { Context } from '../application/context';
import type { Class } from '../class';

/** Gives a class a `log`, unless it has its own. Classes may outlive an application, so it is looked up on each read. */
export function addLog(type: Class, artefactType: string): void {
  const prototype = type.prototype as object;
  if ('log' in prototype) return;

  Object.defineProperty(prototype, 'log', {
    configurable: true,
    get(this: object) {
      return Context.current().application.logger(`${artefactType}.${this.constructor.name}`);
    },
    set(this: object, value: unknown) {
      Object.defineProperty(this, 'log', { value, writable: true, configurable: true, enumerable: true });
    },
  });
}
