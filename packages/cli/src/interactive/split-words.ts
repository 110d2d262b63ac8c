import { CliError } from '../frame/cli-error';

/** Splits a line at its spaces, except inside quotes. A backslash is itself, as in a Windows path. */
export function splitWords(line: string): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(line.replace(quoted, ''))) throw new CliError('E_USAGE', 'A quote is not closed.');

  const words = line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(quoted, '$1$2'));
}
