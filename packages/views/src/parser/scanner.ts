import { ViewError } from './view-error';

export function lineBreaksIn(text: string): number {
  return text.match(/\r\n|\r|\n/g)?.length ?? 0;
}

/** A position in a view's source, which knows its line. */
export class Scanner {
  position = 0;
  line = 1;

  constructor(
    readonly source: string,
    readonly file: string,
  ) {}

  /** Moves to a later position, and gives the text in between. */
  takeTo(end: number): string {
    const text = this.source.slice(this.position, end);
    this.line += lineBreaksIn(text);
    this.position = end;
    return text;
  }

  /** Takes what a sticky pattern matches here, if it does. */
  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.find(pattern);
    if (match) this.takeTo(match.index + match[0].length);
    return match;
  }

  /** The next match of a global or sticky pattern. The position stays. */
  find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    return pattern.exec(this.source);
  }

  error(problem: string, hint?: string, line = this.line): ViewError {
    return new ViewError('E_VIEW_SYNTAX', problem, this.file, line, { hint });
  }
}
