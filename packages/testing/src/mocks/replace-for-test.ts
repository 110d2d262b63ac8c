import { onTestEnd } from '../lifecycle/test-end';

/** Sets a property, and puts back what was there when the test ends. */
export function replaceForTest(target: object, name: string, value: unknown): void {
  const own = Object.getOwnPropertyDescriptor(target, name);
  const enumerable = own?.enumerable ?? typeof value !== 'function';

  Object.defineProperty(target, name, { value, enumerable, writable: true, configurable: true });
  onTestEnd(() => (own ? Object.defineProperty(target, name, own) : Reflect.deleteProperty(target, name)));
}
