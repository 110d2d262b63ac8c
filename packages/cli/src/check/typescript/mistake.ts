import type { SourceIndex } from '@sangreal/compiler';

/** An error of the type checker, with the code around it. */
export interface Mistake {
  /** The first line of the type checker's message, and the last, which names the fault. */
  readonly said: string;
  readonly reason: string;
  /** The code before the place of the error, and from there on. */
  readonly before: string;
  readonly after: string;
  readonly index: SourceIndex;
}

/** Gives a plainer sentence for a mistake that it knows. */
export type Rule = (mistake: Mistake) => string | undefined;
