import type { PropertyDraft } from '../properties/property-description';
import type { Decimal } from '../types/decimal';
import type { LogicalType } from '../types/logical-type';
import { characterCount } from '../types/text';

type Compare = (value: unknown, limit: unknown) => number;

/** Negative when the value is the smaller, and zero when the two are equal. */
export function comparisonFor(type: LogicalType | undefined): Compare {
  if (type === 'decimal') return (value, limit) => (value as Decimal).comparedTo(limit as Decimal);

  // The operators also order dates, calendar days, and a bigint beside a number.
  return (value, limit) => ((value as number) < (limit as number) ? -1 : (value as number) > (limit as number) ? 1 : 0);
}

/** Characters, bytes or elements. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string') return characterCount(value);

  const { length, size } = value as { length?: number; size?: number };
  return length ?? size ?? 0;
}

/** What a size counts. Messages get it as `{5}`. */
export function unitOf({ kind, type }: Pick<PropertyDraft, 'kind' | 'type'>): 'characters' | 'bytes' | 'items' {
  if (kind.shape === 'many') return 'items';
  return type === 'binary' || kind.name === 'file' ? 'bytes' : 'characters';
}
