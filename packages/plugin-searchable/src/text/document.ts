import { termsOf } from './terms';

/** What is stored for one object. */
export interface Document {
  /** Each term once, for the database's index. */
  readonly terms: string;
  /** `,00707 zqblue,00500 zqsky,`: each term after its weight, the heaviest first. */
  readonly weights: string;
}

export const WEIGHT_DIGITS = 5;

/** Keeps a document within the megabyte that PostgreSQL can index. */
const MOST_TERMS = 10_000;

/** A word weighs more the more of its property it makes up: one that is the whole of it weighs 1,000 times the boost. */
export function documentOf(texts: readonly { text: string; boost: number }[]): Document {
  const weights = new Map<string, number>();

  for (const { text, boost } of texts) {
    const terms = termsOf(text);
    const counts = new Map<string, number>();
    for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
    for (const [term, count] of counts) {
      weights.set(term, (weights.get(term) ?? 0) + 1000 * boost * Math.sqrt(count / terms.length));
    }
  }

  const kept = [...weights].sort(([, a], [, b]) => b - a).slice(0, MOST_TERMS);
  return {
    terms: kept.map(([term]) => term).join(' '),
    weights: `,${kept.map(([term, weight]) => `${digits(weight)} ${term},`).join('')}`,
  };
}

function digits(weight: number): string {
  return String(Math.min(Math.ceil(weight), 10 ** WEIGHT_DIGITS - 1)).padStart(WEIGHT_DIGITS, '0');
}
