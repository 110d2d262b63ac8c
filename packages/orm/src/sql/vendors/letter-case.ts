// The three databases agree on every letter but these, so each side replaces them before it changes case.

/** Lower case, letter for letter: `İ` does not gain a dot, and `Σ` does not depend on its place in the word. */
export function lowerCase(text: string): string {
  return text.replaceAll('İ', 'i').replaceAll('Σ', 'σ').toLowerCase();
}

/** The form in which two texts are equal when they differ only in case. */
export function foldCase(text: string): string {
  return lowerCase(text).replaceAll('ς', 'σ');
}
