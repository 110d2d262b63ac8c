import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { frameworkRoot } from '@sangreal/core';

/** One error of the type checker. One about its own options has no file. */
export interface Diagnostic {
  readonly file: string | undefined;
  readonly line: number;
  readonly column: number;
  readonly code: number;
  /** The message, then each step of its explanation on a line of its own. */
  message: string;
}

const DIAGNOSTIC = /^(?:(.+)\((\d+),(\d+)\): )?error TS(\d+): (.*)$/;

/** Runs the framework's own `tsc`. It resolves to what that printed if it failed, and else to nothing. */
export function runTsc(args: readonly string[], cwd: string): Promise<string | undefined> {
  const manifest = createRequire(path.join(frameworkRoot(), 'package.json')).resolve('typescript-native/package.json');
  const program = path.join(path.dirname(manifest), 'bin', 'tsc');

  return new Promise((resolve) => {
    const command = [program, ...args, '--pretty', 'false'];
    execFile(process.execPath, command, { cwd, maxBuffer: Infinity }, (error, stdout, stderr) => {
      resolve(error ? (stdout + stderr).trimEnd() || error.message : undefined);
    });
  });
}

export function parseDiagnostics(printed: string, cwd: string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];

  for (const text of printed.split(/\r?\n/)) {
    const [, file, line = 1, column = 1, code, message] = DIAGNOSTIC.exec(text) ?? [];
    const last = diagnostics.at(-1);

    if (message !== undefined) {
      const place = { file: file && path.resolve(cwd, file), line: Number(line), column: Number(column) };
      diagnostics.push({ ...place, code: Number(code), message });
    } else if (last && text.startsWith(' ')) {
      last.message += `\n${text.trim()}`;
    }
  }
  return diagnostics;
}
