import { stripVTControlCharacters } from 'node:util';
import { messageOf, SangrealError } from '@sangreal/core';

/** A file that could not be parsed. */
export class CompileError extends SangrealError {
  readonly file: string;
  readonly line: number;

  constructor(file: string, swcError: unknown) {
    // swc reports only text: the problem after an "x", then an excerpt whose marker sits under the faulty line.
    const report = stripVTControlCharacters(messageOf(swcError));
    const problem = /^\s*[x×] (.+)$/m.exec(report)?.[1] ?? report.trim();
    const line = Number(/^\s*(\d+) [|│].*\n\s*[:·] /m.exec(report)?.[1] ?? /:(\d+):\d+\]/.exec(report)?.[1] ?? 1);

    super('E_COMPILE', `${file}:${line}: ${problem}`);
    this.file = file;
    this.line = line;
  }
}
