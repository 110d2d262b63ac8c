// In a pattern, `%` is any text, `_` is any one character, and a backslash makes the next character literal.
const PIECE = /\\([^])|[^]/gu;

/** Makes text safe to put in a `like` pattern, where it then matches only itself. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}

/** For `LIKE … ESCAPE '!'`. A backslash would mean different things under different server settings. */
export function toLikePattern(pattern: string): string {
  return pattern.replace(PIECE, (piece, escaped: string | undefined) => {
    if (piece === '%' || piece === '_') return piece;
    return (escaped ?? piece).replace(/[!%_]/, '!$&');
  });
}

/** For SQLite's `GLOB`, because its `LIKE` ignores case. */
export function toGlobPattern(pattern: string): string {
  return pattern.replace(PIECE, (piece, escaped: string | undefined) => {
    if (piece === '%') return '*';
    if (piece === '_') return '?';
    return (escaped ?? piece).replace(/[*?[]/, '[$&]');
  });
}
