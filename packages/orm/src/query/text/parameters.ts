import { isPlainObject, SangrealError } from '@sangreal/core';
import { wrongValue } from '../../sql/arguments';
import type { Token } from './tokens';

/** The values of one query string: an object for `:name`, or an array for `?` and `?1`. */
export class Parameters {
  private nextPosition = 0;
  private readonly used = new Set<string>();

  constructor(private readonly given: unknown = {}) {
    if (!Array.isArray(given) && !isPlainObject(given)) throw mistake('The parameters must be an object or an array.');
  }

  read({ text }: Token): unknown {
    const named = text.startsWith(':');
    const key = named ? text.slice(1) : String(text === '?' ? this.nextPosition++ : Number(text.slice(1)) - 1);

    if (named === Array.isArray(this.given) || !Object.hasOwn(this.given as object, key)) {
      const hint = named
        ? `Pass { ${key} } after the query.`
        : 'Pass an array after the query. Positions count from 1.';
      throw mistake(`The parameter ${text === '?' ? `?${this.nextPosition}` : text} has no value.`, hint);
    }

    this.used.add(key);
    const value = (this.given as Record<string, unknown>)[key];
    if (value === undefined) throw wrongValue(text, 'a value', value);
    return value;
  }

  /** As in Grails, `max` and `offset` may sit among named parameters. A value left over in an array is a mistake. */
  leftOver(): Record<string, unknown> {
    const entries = Object.entries(this.given as object).filter(([key]) => !this.used.has(key));
    if (!Array.isArray(this.given))
      return Object.fromEntries(entries.filter(([key]) => key === 'max' || key === 'offset'));

    if (entries.length > 0) throw mistake(`The query uses ${this.used.size} of its ${this.given.length} parameters.`);
    return {};
  }
}

function mistake(message: string, hint?: string): SangrealError {
  return new SangrealError('E_QUERY_PARAMETER', message, { hint });
}
