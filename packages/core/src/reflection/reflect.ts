import 'reflect-metadata';
import { lineageOf, type Class } from '../class';
import { REFLECTION_KEY, type ClassInfo, type MethodInfo, type TypeInfo } from './class-info';

const evaluated = new WeakMap<Class, ClassInfo | undefined>();

/** What the compiler recorded of this very class; nothing when another compiler built it. */
export function classInfo(type: Class): ClassInfo | undefined {
  if (!evaluated.has(type)) {
    const describe = Reflect.getOwnMetadata(REFLECTION_KEY, type) as (() => ClassInfo) | undefined;
    evaluated.set(type, describe?.());
  }
  return evaluated.get(type);
}

/** The declared type of a decorated field, own or inherited. */
export function fieldType(type: Class, name: string): TypeInfo | undefined {
  for (const owner of lineageOf(type)) {
    const fields = classInfo(owner)?.fields;
    if (fields && Object.hasOwn(fields, name)) return fields[name];
  }
  return undefined;
}

/** The declaration of the method that an instance would run under this name. */
export function methodInfo(type: Class, name: string): MethodInfo | undefined {
  const owner = lineageOf(type).find((candidate) => Object.hasOwn(candidate.prototype as object, name));
  const methods = owner && classInfo(owner)?.methods;
  return methods && Object.hasOwn(methods, name) ? methods[name] : undefined;
}

/** The class or enum that a type names; nothing for an interface or alias, which leave no value behind. */
export function referencedValue(type: TypeInfo): unknown {
  if (type.kind !== 'reference') return undefined;

  try {
    return type.resolve?.();
  } catch (error) {
    // A package or declaration file may hold only types.
    const { code } = error as { code?: string };
    if (code === 'MODULE_NOT_FOUND' || code === 'ERR_PACKAGE_PATH_NOT_EXPORTED') return undefined;
    throw error;
  }
}
