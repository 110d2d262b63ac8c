import type { Place } from '../problems';

/** Where a line of generated code comes from, and how to speak of an error on it. */
export interface Origin extends Place {
  /** Gives a sentence in place of the type checker's; or nothing, to keep that. */
  readonly reword?: ((message: string) => string | undefined) | undefined;
  readonly isWarning?: boolean | undefined;
}

/** Generated code that knows the origin of each of its lines. */
export class MappedCode {
  /** The errors that are no mistakes, each as `line: message`. */
  readonly excused = new Set<string>();
  /** For some of the type checker's messages, a sentence to add. */
  readonly explained = new Map<string, string>();
  private readonly lines: string[] = [];
  private readonly origins: Origin[] = [];

  get text(): string {
    return this.lines.join('\n');
  }

  /** Adds code on a new line. Any further lines in it follow on from its origin. */
  add(code: string, origin: Origin): this {
    code.split(/\r\n|[\r\n\u2028\u2029]/).forEach((line, offset) => {
      this.lines.push(line);
      this.origins.push({ ...origin, line: origin.line + offset });
    });
    return this;
  }

  append(other: MappedCode): this {
    other.lines.forEach((line, position) => this.add(line, other.origins[position]!));
    return this;
  }

  /** @param line counts from 1 */
  originOf(line: number): Origin {
    return this.origins[Math.min(line, this.origins.length) - 1]!;
  }
}
