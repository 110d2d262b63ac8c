/** Attributes that a tag does not know go to its element, escaped. `null` and `undefined` leave one out. */
export interface HtmlAttrs {
  readonly [name: string]: unknown;
}

/** An attribute written in a view is text, so a flag or a number may arrive spelt out. */
export type Flag = boolean | 'true' | 'false' | '' | null | undefined;
export type Count = number | bigint | string | null | undefined;

export const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** A whole number of at least `least`, or nothing for any junk. */
export function countOf(value: unknown, least = 0): number | undefined {
  const usable = ['number', 'bigint', 'string'].includes(typeof value) && value !== '';
  const count = usable ? Number(value) : Number.NaN;
  return Number.isSafeInteger(count) && count >= least ? count : undefined;
}
