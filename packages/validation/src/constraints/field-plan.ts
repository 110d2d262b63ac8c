import type { Class } from '@sangreal/core';
import { policyOf, type PropertyDescription } from '../properties/property-description';
import { isText } from '../types/value-types';
import type { Rule } from './constraint';
import { CONSTRAINTS } from './constraint-table';
import { resolveConstraints } from './resolve-constraints';

/** The checks of one field, ready to run. */
export interface FieldPlan {
  readonly property: PropertyDescription;
  readonly refusesBlank: boolean;
  readonly rules: readonly Rule[];
  /** What its column can hold. None of them waits. */
  readonly limits: readonly Rule[];
}

export function planField(
  owner: Class,
  property: PropertyDescription,
  inheritedValidators: readonly unknown[],
  decoratorRules: readonly Rule[] = [],
): FieldPlan {
  const { constraints, nullable, kind, type } = property;
  const compile = (settings: object): Rule[] =>
    Object.entries(settings).flatMap(([constraint, setting]) => {
      const { compile, checksNull, checksEmpty } = CONSTRAINTS[constraint] ?? {};
      if (!compile) return [];

      const check = compile(setting as never, property, owner);
      return {
        constraint,
        check,
        checksNull,
        checksEmpty: checksEmpty && !(constraint === 'inList' && constraints.blank),
      };
    });

  const limits = resolveConstraints({ ...property, owner, options: { ...policyOf(owner).limits?.(property) } });
  const allowsBlank = constraints.blank ?? (nullable || constraints.inList?.includes(''));

  return {
    property,
    refusesBlank: kind.shape === 'one' && isText(type) && !allowsBlank,
    rules: [
      ...inheritedValidators.flatMap((validator) => compile({ validator })),
      ...compile(constraints),
      ...decoratorRules,
    ],
    limits: compile(limits),
  };
}
