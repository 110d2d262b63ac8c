import type { Diagnostic } from './run-tsc';

// A view is JavaScript, so nothing in it can be given a type or asserted to have one.
const NOT_MISTAKES = new Set([
  // A variable, parameter or index that has no type.
  ...[2403, 2683, 7005, 7006, 7015, 7019, 7022, 7023, 7024, 7031, 7034, 7052, 7053, 2538],
  // A value whose type is unknown.
  ...[2571, 18046, 2698],
  // Something unused, and the style rules that an application may have turned on.
  ...[6133, 6192, 6196, 6198, 6199, 4111, 7027, 7029, 7030, 2375, 2379],
  // A condition that always holds in JavaScript. In `test`, an association is awaited and an empty list is false.
  ...[2774, 2801, 2872, 2873],
  // Arithmetic on dates and on numerals, which JavaScript converts.
  ...[2362, 2363],
]);

// What is left of an unknown value or an empty literal, and of a list in the branch where it is empty.
const SHAPELESS = /^(Property '.*' does not exist on type|(Argument of t|T)ype) '(\{\}|object|never|unknown)'/;
const INTO_EMPTY_LIST = /is not assignable to (parameter of )?type 'never'\.$/m;

// "Object is possibly null" is said of a call or an `await`, which no earlier test can have narrowed.
const CANNOT_BE_NARROWED = [2531, 2532, 2533];

// JavaScript converts what `==` and `<` compare, as in `album.id == params.id` and `album.price > 5`.
const CONVERTIBLE = String.raw`'(string|number|bigint|Decimal)( \| (null|undefined))*'`;
const UNEQUAL_TYPES = new RegExp(`the types ${CONVERTIBLE} and ${CONVERTIBLE} have no overlap`);
const UNORDERED_TYPES = new RegExp(`^Operator '[<>]=?' cannot be applied to types ${CONVERTIBLE} and ${CONVERTIBLE}`);

/** How much an error of the type checker counts in a view; nothing if it is no mistake there. */
export function severityInView(
  { code, message, line, column }: Diagnostic,
  text: string,
): 'error' | 'warning' | undefined {
  const isShapeless = message.split('\n').some((step) => SHAPELESS.test(step) && !/ is missing /.test(step));
  const isPushed = code === 2345 && INTO_EMPTY_LIST.test(message);

  // A function that the view declares cannot mark a parameter as optional.
  const isOwnCall = code === 2554 && text.split('\n')[line - 1]?.[column - 2] !== '.' && leavesOut(message);

  const operator = /[=!]==?/.exec(text.split('\n')[line - 1]?.slice(column - 1) ?? '')?.[0];
  const isConverted = UNORDERED_TYPES.test(message) || (UNEQUAL_TYPES.test(message) && operator?.length === 2);

  if (NOT_MISTAKES.has(code) || isConverted || isShapeless || isPushed || isOwnCall) return undefined;
  return CANNOT_BE_NARROWED.includes(code) ? 'warning' : 'error';
}

function leavesOut(message: string): boolean {
  const [, expected, given] = /^Expected (\d+).* but got (\d+)/.exec(message) ?? [];
  return Number(given) < Number(expected);
}
