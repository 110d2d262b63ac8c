import { types } from 'node:util';
import { classInfo, lineageOf, SangrealError, type Class } from '@sangreal/core';
import { checkTransactionOptions, type TransactionOptions } from './options';
import { runTransaction } from './with-transaction';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Methods that say for themselves whether they are transactional. */
const decided = new WeakSet<object>();

const serviceMethods = new WeakMap<Class, PropertyDescriptorMap>();

/**
 * Runs an async method in a transaction; on a class, each of its async methods.
 * A service needs it only to give options, or when it has `static transactional = false`.
 */
export function Transactional(options: TransactionOptions = {}): ClassDecorator & MethodDecorator {
  checkTransactionOptions(options);

  return (target: object, name?: string | symbol, descriptor?: PropertyDescriptor): void => {
    if (name === undefined)
      return void Object.defineProperties((target as Class).prototype, wrapMethods(target as Class, options));

    const method = methodOf('Transactional', descriptor);
    Object.assign(descriptor as object, { value: inTransaction(method, options) });
  };
}

/** Keeps one method of a transactional service or class from beginning a transaction. It still joins its caller's. */
export function NotTransactional(): MethodDecorator {
  return (_target, _name, descriptor) => void decided.add(methodOf('NotTransactional', descriptor));
}

/** Gives a service its transactions. The class stays as it is, since another application may share it. */
export function makeTransactional(service: object): void {
  const type = service.constructor as Class & { transactional?: boolean };
  if (type.transactional === false) return;

  let methods = serviceMethods.get(type);
  if (!methods) serviceMethods.set(type, (methods = wrapMethods(type, {})));

  // What the object has of its own, such as an arrow function, hides the class's method.
  const own = Object.entries(service).filter(
    ([, value]) => types.isAsyncFunction(value) && needsWrapping(value as Method),
  );
  for (const [name, method] of own) Object.assign(service, { [name]: inTransaction(method as Method, {}) });
  for (const [name, method] of Object.entries(methods))
    if (!Object.hasOwn(service, name)) Object.defineProperty(service, name, method);
}

function wrapMethods(type: Class, options: TransactionOptions): PropertyDescriptorMap {
  const wrapped: PropertyDescriptorMap = {};
  const seen = new Set(['constructor']);

  for (const owner of lineageOf(type)) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(owner.prototype as object))) {
      if (seen.has(name)) continue;
      seen.add(name);

      const method = descriptor.value as Method;
      const isAsync =
        types.isAsyncFunction(method) || (typeof method === 'function' && classInfo(owner)?.methods[name]?.async);
      if (isAsync && needsWrapping(method)) wrapped[name] = { ...descriptor, value: inTransaction(method, options) };
    }
  }
  return wrapped;
}

// An async generator returns before its body runs, so a transaction around it would cover nothing.
function needsWrapping(method: Method): boolean {
  return !decided.has(method) && !types.isGeneratorFunction(method);
}

function inTransaction(method: Method, options: TransactionOptions): Method {
  const wrapper: Method = function (...args) {
    return runTransaction(options, () => method.apply(this, args));
  };

  decided.add(wrapper);
  return Object.defineProperties(wrapper, { name: { value: method.name }, length: { value: method.length } });
}

function methodOf(decorator: string, descriptor: PropertyDescriptor | undefined): Method {
  if (typeof descriptor?.value === 'function') return descriptor.value as Method;
  throw new SangrealError('E_INVALID_DECORATOR', `@${decorator}() belongs on a method.`);
}
