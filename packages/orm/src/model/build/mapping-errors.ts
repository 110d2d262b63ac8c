import { didYouMean, isPlainObject, SangrealError } from '@sangreal/core';

/** `subject` is a class's name, or `Class.property`. */
export function invalidMapping(subject: string, problem: string, hint?: string): SangrealError {
  return new SangrealError('E_INVALID_MAPPING', `${subject} ${problem}`, { hint });
}

/** The kinds of value that each option takes. */
export type OptionKinds = Readonly<Record<string, readonly ('string' | 'number' | 'boolean' | 'object')[]>>;

export function checkOptions(subject: string, options: unknown, kinds: OptionKinds): void {
  if (!isPlainObject(options)) throw invalidMapping(subject, 'must be an object.');

  for (const name of Object.keys(options)) {
    if (Object.hasOwn(kinds, name)) continue;

    const known = Object.keys(kinds);
    throw invalidMapping(
      subject,
      `has no option "${name}".`,
      didYouMean(name, known) ?? `It has: ${known.join(', ')}.`,
    );
  }
  checkOptionValues(subject, options, kinds);
}

/** Checks only the options that `kinds` names. */
export function checkOptionValues(
  subject: string,
  options: Readonly<Record<string, unknown>>,
  kinds: OptionKinds,
): void {
  for (const [name, allowed] of Object.entries(kinds)) {
    const value = options[name];
    if (value === undefined || (value !== null && allowed.some((kind) => typeof value === kind))) continue;
    throw invalidMapping(subject, `has an invalid "${name}".`, `It takes this kind of value: ${allowed.join(' or ')}.`);
  }
}
