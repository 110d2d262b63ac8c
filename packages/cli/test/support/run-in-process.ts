import fs from 'node:fs';
import path from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { filesUnder } from '@sangreal/core';
import { temporaryFolder } from '@sangreal/test-support';
import { runCommandLine } from '../../src/frame/run-command-line';

/** The least that makes a folder an application. */
export function applicationFolder(files: Record<string, string | Buffer> = {}): string {
  return temporaryFolder({ 'package.json': '{ "name": "shop", "version": "0.1.0", "sangreal": {} }', ...files });
}

/** Runs a command inside Jest, which is quick. It suits those that load none of the application's code. */
export async function runInProcess(cwd: string, words: string | string[], variables: NodeJS.ProcessEnv = {}) {
  const printed = { stdout: '', stderr: '' };
  const stream = (name: keyof typeof printed) =>
    new Writable({
      write(chunk, _encoding, done) {
        printed[name] += chunk;
        done();
      },
    });

  const argv = typeof words === 'string' ? words.split(' ').filter(Boolean) : words;
  const terminal = { cwd, variables, stdin: new PassThrough(), stdout: stream('stdout'), stderr: stream('stderr') };
  return { status: await runCommandLine(argv, terminal), ...printed };
}

/** The text of each file in a folder, but for hidden ones and packages. */
export function contentsOf(folder: string): Record<string, string> {
  const nameOf = (file: string) => path.relative(folder, file).replaceAll(path.sep, '/');
  return Object.fromEntries(filesUnder(folder).map((file) => [nameOf(file), fs.readFileSync(file, 'utf8')]));
}
