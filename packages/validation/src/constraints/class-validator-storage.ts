import type { Class } from '@sangreal/core';
import type { MetadataStorage } from 'class-validator';

type Stored = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

/** One use of a decorator, with the checks behind it. */
export type Metadata = Stored & { readonly checks: ReturnType<MetadataStorage['getTargetValidatorConstraints']> };

/** The library has no way to forget a class, so that takes its private maps. */
interface StorageMaps {
  readonly validationMetadatas?: Map<unknown, Stored[]>;
  readonly constraintMetadatas?: Map<unknown, unknown>;
}

const released = new WeakMap<object, Metadata[]>();

// It exists once the application has used a decorator.
function findStorage(): MetadataStorage | undefined {
  return (globalThis as { classValidatorMetadataStorage?: MetadataStorage }).classValidatorMetadataStorage;
}

/** The decorators on this very class, without those of its parents. */
export function decoratorsOn(type: Class): Metadata[] {
  const storage = findStorage();
  const known = released.get(type);
  if (known || !storage) return known ?? [];

  return storage
    .getTargetValidationMetadatas(type, '', false, false)
    .filter(({ target }) => target === type)
    .map((stored) => ({ ...stored, checks: storage.getTargetValidatorConstraints(stored.constraintCls) }));
}

/**
 * class-validator keeps every class for ever, and with it the module of each reload. This moves the rules of a class
 * that has a later namesake to where they last only as long as the class.
 */
export function releaseReplacedClasses(): void {
  const { validationMetadatas, constraintMetadatas } = (findStorage() ?? {}) as StorageMaps;
  const types = [...(validationMetadatas?.keys() ?? [])].filter((type) => typeof type === 'function') as Class[];
  const latest = new Map(types.map((type) => [type.name, type]));

  for (const type of types.filter((candidate) => latest.get(candidate.name) !== candidate)) {
    const decorators = decoratorsOn(type);
    released.set(type, decorators);
    validationMetadatas?.delete(type);

    // Each use of a decorator makes a class of this name; one that the application wrote may be shared.
    for (const { constraintCls } of decorators) {
      if (constraintCls?.name === 'CustomConstraint') constraintMetadatas?.delete(constraintCls);
    }
  }
}
