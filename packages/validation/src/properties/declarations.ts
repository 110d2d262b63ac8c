import { lineageOf, SangrealError, type Class } from '@sangreal/core';
import type { PropertyKind, RawOptions } from './property-description';

export interface PropertyDeclaration {
  /** Without one, the kind follows from the declared type. */
  readonly kind?: PropertyKind | undefined;
  readonly options?: object | undefined;
  /** Gives the class of an associated object. It is called late, so that two files can import each other. */
  readonly target?: (() => Class) | undefined;
}

/** A property's declarations in a class and its ancestors, merged. */
export interface MergedDeclaration extends PropertyDeclaration {
  readonly name: string;
  readonly declaredBy: Class;
  readonly options: RawOptions;
  /** The validators that a subclass's own would otherwise replace. */
  readonly inheritedValidators: readonly unknown[];
}

const declared = new WeakMap<object, [string, PropertyDeclaration][]>();

/** Records a decorated field. Every property decorator comes down to this. */
export function declareProperty(prototype: object, name: string, declaration: PropertyDeclaration): void {
  if (typeof prototype !== 'object' || prototype === null || typeof name !== 'string') {
    throw new SangrealError('E_INVALID_PROPERTY', 'A property decorator belongs on an instance field.', {
      hint: 'Remove "static", and compile with "experimentalDecorators".',
    });
  }

  const type = prototype.constructor;
  declared.set(type, [...(declared.get(type) ?? []), [name, declaration]]);
}

export function declaresProperties(type: Class): boolean {
  return lineageOf(type).some((owner) => declared.has(owner));
}

/** Ancestors' properties come first. */
export function declarationsOf(type: Class): MergedDeclaration[] {
  const merged = new Map<string, MergedDeclaration>();

  for (const owner of lineageOf(type).reverse()) {
    for (const [name, { kind, target, options }] of declared.get(owner) ?? []) {
      const earlier = merged.get(name);
      const own = withoutUndefined(options ?? {});
      const replaced = own.validator && earlier?.options.validator ? [earlier.options.validator] : [];

      merged.set(name, {
        name,
        declaredBy: earlier?.declaredBy ?? owner,
        kind: kind ?? earlier?.kind,
        target: target ?? earlier?.target,
        options: { ...earlier?.options, ...own },
        inheritedValidators: [...(earlier?.inheritedValidators ?? []), ...replaced],
      });
    }
  }
  return [...merged.values()];
}

export function withoutUndefined(options: object): RawOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** The error for a declaration that cannot work. */
export function invalidProperty(owner: Class, name: string, problem: string, hint?: string): SangrealError {
  return new SangrealError('E_INVALID_PROPERTY', `${owner.name}.${name} ${problem}`, { hint });
}
