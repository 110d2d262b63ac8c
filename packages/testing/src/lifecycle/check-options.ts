import { didYouMean, SangrealError } from '@sangreal/core';
import { quoted } from './show';

/** Jest does not check types, and a misspelt option would leave a test checking less than it seems to. */
export function checkOptions(owner: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;

  throw new SangrealError('E_INVALID_OPTION', `${owner} has no option "${unknown}".`, {
    hint: didYouMean(unknown, known) ?? `It has ${quoted(known)}.`,
  });
}
