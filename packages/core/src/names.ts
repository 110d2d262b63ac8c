// An acronym is one word, and digits stay with the word before them: `URLMapping2` is `URL`, `Mapping2`.
const WORD = /\p{Lu}+\p{N}*(?![\p{Ll}\p{M}])|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+/gu;

/** Splits a name in any case style into its words. */
export function wordsOf(name: string): string[] {
  return name.match(WORD) ?? [];
}

export function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** `book-author` becomes `BookAuthor`. */
export function pascalCase(name: string): string {
  return wordsOf(name).map(capitalise).join('');
}

/** `BookAuthor` becomes `bookAuthor`, and `URLMapping` becomes `urlMapping`. */
export function camelCase(name: string): string {
  const [first = '', ...rest] = wordsOf(name);
  return first.toLowerCase() + rest.map(capitalise).join('');
}

/** `firstName` becomes `first_name`. */
export function snakeCase(name: string): string {
  return wordsOf(name).join('_').toLowerCase();
}

/** `SayHello` becomes `say-hello`. */
export function kebabCase(name: string): string {
  return wordsOf(name).join('-').toLowerCase();
}

/** `firstName` becomes `First Name`. */
export function naturalName(name: string): string {
  return wordsOf(name).map(capitalise).join(' ');
}

export function withoutSuffix(name: string, suffix: string): string {
  return suffix && name.endsWith(suffix) ? name.slice(0, -suffix.length) : name;
}
