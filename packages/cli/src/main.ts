import { ownCopyOf } from './frame/own-copy';
import { runCommandLine } from './frame/run-command-line';
import { processTerminal } from './terminal/terminal';

/** The `sangreal` program. */
export function main(argv: readonly string[]): void {
  const terminal = processTerminal();

  // An application must run on the version that it installed. That copy's program reads the same arguments.
  const own = ownCopyOf(terminal.cwd);
  if (own) return void require(own);

  // A reader that stops early, as in `sangreal help | head`, is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });

  // Node ends by itself when a command waits for a promise that nothing can settle.
  process.exitCode = 1;
  void runCommandLine(argv, terminal).then(exitOnceFlushed);
}

// A timer or socket that the user's code left open must not keep a finished command alive.
function exitOnceFlushed(code: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}
