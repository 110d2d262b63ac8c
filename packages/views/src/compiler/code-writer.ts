import { lineBreaksIn } from '../parser/scanner';

/** Ends a `//` comment in a user's code without counting as a line. It is removed again, with the comment. */
export const END_OF_CODE = '\u2028\u2029';

/** Collects JavaScript in which the code from each line of a view stands on that same line. */
export class CodeWriter {
  code = '';
  private line = 1;

  write(code: string): this {
    this.code += code;
    return this;
  }

  at(line: number): this {
    this.code += '\n'.repeat(Math.max(0, line - this.line));
    this.line = Math.max(line, this.line);
    return this;
  }

  userCode({ code, line }: { code: string; line: number }): this {
    this.at(line).write(code + END_OF_CODE);
    this.line += lineBreaksIn(code);
    return this;
  }
}

export function quote(text: string): string {
  return JSON.stringify(text).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
}
