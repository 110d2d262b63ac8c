import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { constants } from 'node:os';
import path from 'node:path';
import { CliError } from '../frame/cli-error';

export interface RunOptions {
  cwd: string;
  variables: NodeJS.ProcessEnv;
}

/** Runs a program on this terminal, and resolves to its exit code. */
export function runAttached(
  program: string,
  args: readonly string[],
  { cwd, variables, shell = false }: RunOptions & { shell?: boolean },
): Promise<number> {
  const child = spawn(program, args, { cwd, env: variables, shell, stdio: 'inherit' });

  // Ctrl+C reaches the child by itself when there is a terminal, and this process must wait for it to end.
  const forward = (signal: NodeJS.Signals): void => {
    if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal);
  };
  process.on('SIGINT', forward).on('SIGTERM', forward);

  return new Promise<number>((resolve, reject) => {
    child.once('error', reject);
    child.once('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal ?? 'SIGTERM']));
  }).finally(() => process.off('SIGINT', forward).off('SIGTERM', forward));
}

/** Runs npm quietly, and resolves to what it printed. A failure carries npm's own report. */
export async function runNpm(args: readonly string[], { cwd, variables }: RunOptions): Promise<string> {
  const child = spawn(process.execPath, [npmProgram(variables), ...args], {
    cwd,
    env: variables,
    stdio: ['ignore', 'pipe', 'pipe'],
  });

  let printed = '';
  let report = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => (printed += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (report += text));

  const code = await new Promise((resolve, reject) => child.once('error', reject).once('close', resolve));
  if (code === 0) return printed;
  throw new CliError('E_NPM_FAILED', `"npm ${args[0]}" failed:\n${(report || printed).trimEnd()}`);
}

/** npm's JavaScript entry. On Windows `npm` itself is a batch file, which only a shell can run. */
export function npmProgram(variables: NodeJS.ProcessEnv): string {
  const folders = [path.dirname(process.execPath), ...(variables.PATH ?? variables.Path ?? '').split(path.delimiter)];
  const candidates = folders.flatMap((folder) => [
    path.join(folder, 'npm'),
    path.join(folder, 'node_modules', 'npm', 'bin', 'npm-cli.js'),
  ]);

  const found = [variables.npm_execpath ?? '', ...candidates]
    .filter((file) => fs.existsSync(file))
    .map((file) => fs.realpathSync(file))
    .find((file) => path.basename(file) === 'npm-cli.js');
  if (found) return found;

  throw new CliError('E_NO_NPM', 'npm was not found.', { hint: 'Install it beside Node, or put it on the PATH.' });
}
