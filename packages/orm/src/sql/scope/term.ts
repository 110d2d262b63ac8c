import { SangrealError } from '@sangreal/core';
import type { LogicalType } from '@sangreal/validation';
import type { Column } from '../../model/columns';
import type { EntityModel } from '../../model/entity-model';
import type { EmbeddedProperty } from '../../model/properties';
import type { Source } from './source';

/** One SQL value, and what is known about it. */
export interface Term {
  readonly kind: 'term';
  readonly sql: string;
  readonly type: LogicalType;
  readonly nullable: boolean;
  /** How an error names it, such as `Album.year`. */
  readonly label: string;
  /** Present when the value is just this column. */
  readonly column?: Column | undefined;
  /** The object whose row holds that column. */
  readonly source?: Source | undefined;
  /** What it is computed from. */
  readonly parts?: readonly Operand[] | undefined;
}

/** An object. Its key is known without joining its table, which happens only when `source` is called. */
export interface EntityOperand {
  readonly kind: 'entity';
  readonly model: EntityModel;
  readonly terms: readonly Term[];
  readonly label: string;
  source(): Source;
}

export interface EmbeddedOperand {
  readonly kind: 'embedded';
  readonly property: EmbeddedProperty;
  readonly owner: Source;
  readonly label: string;
}

/** What an expression stands for. */
export type Operand = Term | EntityOperand | EmbeddedOperand;

/** The columns of an embedded object, each with the names that lead to it. */
export function embeddedTerms({ property, owner, label }: EmbeddedOperand): { term: Term; path: string[] }[] {
  return [...property.properties.values()].flatMap((inner) => {
    const innerLabel = `${label}.${inner.name}`;
    if (inner.kind === 'value') return [{ term: owner.term(inner.column, innerLabel), path: [inner.name] }];

    const nested = embeddedTerms({ kind: 'embedded', property: inner, owner, label: innerLabel });
    return nested.map(({ term, path }) => ({ term, path: [inner.name, ...path] }));
  });
}

export function termsOf(operand: Operand): readonly Term[] {
  if (operand.kind === 'term') return [operand];
  return operand.kind === 'entity' ? operand.terms : embeddedTerms(operand).map(({ term }) => term);
}

/** An operand that must be one value, of one of these types. */
export function termOf(operand: Operand, use: string, types?: readonly LogicalType[]): Term {
  if (operand.kind === 'term' && (types?.includes(operand.type) ?? true)) return operand;

  const what = operand.kind === 'term' ? `of type ${operand.type}` : 'an object';
  throw invalidQuery(`${use} does not apply to ${operand.label}, which is ${what}.`);
}

export const TEXT_TYPES: readonly LogicalType[] = ['string', 'text'];
export const NUMBER_TYPES: readonly LogicalType[] = ['int', 'bigint', 'float', 'decimal'];
export const DATE_TYPES: readonly LogicalType[] = ['datetime', 'date'];

/** A name in a query can come from a request, so its misuse is the caller's fault. */
export function invalidQuery(message: string, hint?: string): SangrealError {
  return new SangrealError('E_INVALID_QUERY', message, { hint, fault: 'input' });
}
