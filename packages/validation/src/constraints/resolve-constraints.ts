import { invalidProperty } from '../properties/declarations';
import type { PropertyDraft } from '../properties/property-description';
import { MISMATCH } from '../types/logical-type';
import type { Constraints } from './constraint';
import { CONSTRAINTS } from './constraint-table';
import { comparisonFor } from './measures';

/** Picks the constraints out of a property's options, and throws for one that is unsuitable or malformed. */
export function resolveConstraints(draft: PropertyDraft): Constraints {
  const { owner, name, kind, type } = draft;
  const resolved: Record<string, unknown> = {};

  for (const [constraint, setting] of Object.entries(draft.options)) {
    const definition = CONSTRAINTS[constraint];
    if (!definition) continue;

    if (!definition.suits(draft)) {
      const held = !type ? kind.name : kind.shape === 'many' ? `list of ${type}` : type;
      const problem = `has the constraint "${constraint}", which does not suit its type (${held}).`;
      throw invalidProperty(owner, name, problem, `It suits ${definition.suited}.`);
    }

    const value = definition.resolve(setting, draft);
    if (value === MISMATCH) {
      throw invalidProperty(owner, name, `has an invalid "${constraint}".`, `It takes ${definition.takes}.`);
    }
    if (value !== undefined) resolved[constraint] = value;
  }

  for (const [low, high, measure] of [['min', 'max', type] as const, ['minSize', 'maxSize', 'int'] as const]) {
    if (low in resolved && high in resolved && comparisonFor(measure)(resolved[low], resolved[high]) > 0) {
      throw invalidProperty(owner, name, `can never be valid, because its ${low} is above its ${high}.`);
    }
  }
  return Object.freeze(resolved);
}
