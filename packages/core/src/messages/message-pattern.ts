import { SangrealError } from '../errors/sangreal-error';

/** A parsed message: text, and the places where arguments go. */
export type Pattern = readonly (string | Placeholder)[];

export type Placeholder = { readonly name: string; readonly source: string } & (
  | { readonly format: 'plain' | 'number' | 'date' | 'time'; readonly style: string }
  | { readonly format: 'choice'; readonly choices: readonly Choice[] }
  | { readonly format: 'plural' | 'selectordinal' | 'select'; readonly cases: ReadonlyMap<string, Pattern> }
);

export interface Choice {
  readonly limit: number;
  readonly inclusive: boolean;
  readonly pattern: Pattern;
}

/**
 * Parses Java's MessageFormat, with ICU's `plural` and `select`. As in ICU, an apostrophe quotes only when it
 * stands before a brace, so that "can't" and "l'album" need no doubling.
 */
export function parsePattern(text: string): Pattern {
  return new PatternParser(text).pattern('');
}

class PatternParser {
  private at = 0;

  constructor(private readonly text: string) {}

  /** Reads up to one of the `stops`. In a plural, `#` stands for the argument that is `counted`. */
  pattern(stops: string, counted?: string): Pattern {
    const parts: (string | Placeholder)[] = [];

    while (this.at < this.text.length && !stops.includes(this.text.charAt(this.at))) {
      const start = this.at;
      const character = this.text.charAt(this.at++);
      let part: string | Placeholder = character;

      if (character === "'") part = this.quoted(`{}${stops}${counted ? '#' : ''}`);
      else if (character === '{') part = this.placeholder(start, counted);
      else if (character === '#' && counted) part = { name: counted, source: '#', format: 'number', style: '' };

      const last = parts.at(-1);
      if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
      else parts.push(part);
    }
    return parts;
  }

  private quoted(special: string): string {
    if (this.take(/'/y)) return "'";
    if (this.at === this.text.length || !special.includes(this.text.charAt(this.at))) return "'";

    // In "l'{0}" it ends a word, and so is an apostrophe.
    if (/^\p{L}'\{\w/u.test(this.text.slice(Math.max(0, this.at - 2), this.at + 2))) return "'";
    return this.take(/((?:[^']|'')*)'(?!')/y)?.[1]?.replaceAll("''", "'") ?? "'";
  }

  private placeholder(start: number, counted: string | undefined): Placeholder | string {
    const [, name, format = 'plain'] = this.take(/\s*(\w+)\s*(?:,\s*(\w+)\s*)?(?:,|(?=\}|$))/y) ?? [];
    if (name === undefined) return '{';

    const body = this.body(format.toLowerCase(), name, counted);
    if (!this.take(/\s*\}/y)) throw this.error(`"{${name}" is never closed`);
    return { name, source: this.text.slice(start, this.at), ...body } as Placeholder;
  }

  private body(format: string, name: string, counted: string | undefined): object {
    switch (format) {
      case 'plain':
      case 'number':
      case 'date':
      case 'time':
        return { format, style: this.take(/(?:'[^']*'|[^}])*/y)?.[0].trim() };
      case 'choice':
        return { format, choices: this.choices() };
      case 'plural':
      case 'selectordinal':
        return { format, cases: this.cases(name) };
      case 'select':
        return { format, cases: this.cases(counted) };
      default:
        throw this.error(`"${format}" is not number, date, time, choice, plural, selectordinal or select`);
    }
  }

  private choices(): Choice[] {
    const choices: Choice[] = [];
    do {
      const [, limit, relation] = this.take(/\s*(-?(?:∞|\d+(?:\.\d+)?))\s*([#<≤])/y) ?? [];
      if (limit === undefined) throw this.error('each choice starts with a limit, such as "0#" or "1<"');

      const value = Number(limit.replace('∞', 'Infinity'));
      choices.push({ limit: value, inclusive: relation !== '<', pattern: this.pattern('|}') });
    } while (this.take(/\|/y));
    return choices;
  }

  private cases(counted: string | undefined): Map<string, Pattern> {
    const cases = new Map<string, Pattern>();
    for (let key; (key = this.take(/\s*(=?[\w.-]+)\s*\{/y)?.[1]);) {
      cases.set(key, this.pattern('}', counted));
      if (!this.take(/\}/y)) throw this.error(`the case "${key}" is never closed`);
    }
    if (!cases.has('other')) throw this.error('it needs the case "other {...}"');
    return cases;
  }

  private take(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.at;
    const match = expression.exec(this.text);
    if (match) this.at = expression.lastIndex;
    return match;
  }

  private error(problem: string): SangrealError {
    return new SangrealError('E_INVALID_MESSAGE', `The message "${this.text}" is malformed: ${problem}.`);
  }
}
