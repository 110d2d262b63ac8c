import { types } from 'node:util';
import { messageOf } from '../errors/sangreal-error';
import { causesOf, framesOf, isUsers } from '../errors/stack-frames';
import type { LogSettings } from './logger';

const HIDDEN = '***';
const SECRET_NAME = /passw|passphrase|secret|token|(api|private)[_-]?key|credential|authorization|cookie/i;
const URL_PASSWORD = /(:\/\/[^\s:/@]*:)[^\s/]+@/g;
const DEEPEST = 8;
// Replacing a shorter key would garble ordinary words.
const SHORTEST_KEY = 12;

/** Makes copies of what is logged, without secrets, and with short stack traces. */
export class Redactor {
  private readonly names: ReadonlySet<string>;
  private readonly key: string | undefined;

  constructor(
    private readonly settings: LogSettings,
    secretKey: string | undefined,
  ) {
    this.names = new Set(settings.redact.map((name) => name.toLowerCase()));
    this.key = secretKey && secretKey.length >= SHORTEST_KEY ? secretKey : undefined;
  }

  /** The arguments of a call such as `log.info(fields, message, ...values)`. */
  cleanArguments([first, ...rest]: readonly unknown[]): unknown[] {
    const fields = this.clean(isError(first) ? { err: first } : first, []);
    const values = rest.map((value) => this.clean(isError(value) ? String(value) : value, []));

    // `log.error('Failed', error)` is what `console` taught everyone, and pino would drop the error.
    const stray = typeof first === 'string' && rest.find(isError);
    return stray ? [{ err: this.clean(stray, []) }, fields, ...values] : [fields, ...values];
  }

  private clean(value: unknown, above: readonly unknown[]): unknown {
    if (typeof value === 'string') return this.cleanText(value);
    if (typeof value !== 'object' || value === null) return value;
    if (above.includes(value)) return '[Circular]';
    if (above.length >= DEEPEST) return '[Too deep]';
    if (ArrayBuffer.isView(value)) return `[${value.byteLength} bytes]`;

    const path = [...above, value];
    const shown = isError(value) ? this.describe(value) : jsonOf(value);
    if (Array.isArray(shown)) return shown.map((item) => this.clean(item, path));
    if (typeof shown !== 'object' || shown === null) return this.clean(shown, path);

    const entries = Object.entries(shown).map(([name, inner]) => {
      const isSecret = inner !== undefined && (SECRET_NAME.test(name) || this.names.has(name.toLowerCase()));
      return [name, isSecret ? HIDDEN : this.clean(inner, path)];
    });
    return Object.fromEntries(entries);
  }

  private cleanText(text: string): string {
    const withoutPasswords = text.includes('://') ? text.replace(URL_PASSWORD, `$1${HIDDEN}@`) : text;
    return this.key ? withoutPasswords.replaceAll(this.key, HIDDEN) : withoutPasswords;
  }

  // Only plain facts are kept: the objects on an error are often a whole request, or a statement's values.
  private describe(error: Error): object {
    const facts = Object.entries(error).filter(
      ([name, value]) => name !== 'hint' && ['string', 'number', 'boolean'].includes(typeof value),
    );
    return { ...Object.fromEntries(facts), type: error.name, message: error.message, stack: this.stackOf(error) };
  }

  private stackOf(error: Error): string {
    const chain = causesOf(error);

    // With no frame of the application's, the others are all that tells where it happened.
    const hides = !this.settings.fullStackTraces && chain.some((link) => framesOf(link).some(isUsers));
    const parts = chain.map((link) => {
      const headline = isError(link) ? `${link.name}: ${link.message}` : messageOf(link);
      return [headline, ...framesOf(link).filter((frame) => !hides || isUsers(frame))].join('\n');
    });
    return parts.join('\nCaused by ');
  }
}

function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

// A domain object or a command leaves its secrets out by itself.
function jsonOf(value: { toJSON?: unknown }): unknown {
  if (typeof value.toJSON === 'function') return value.toJSON();
  if (types.isMap(value)) return Object.fromEntries(value as Map<string, unknown>);
  return types.isSet(value) ? [...value] : value;
}
