import { CliError } from './frame/cli-error';
import { ownCopyOf } from './frame/own-copy';
import { reporterFor } from './frame/report-error';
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

  const abort = (error: unknown): void => {
    reporterFor(argv, terminal)(error);
    exitOnceFlushed(1);
  };
  // A command that wants to outlive such an error adds a listener of its own.
  process.on('uncaughtException', (error) => process.listenerCount('uncaughtException') > 1 || abort(error));
  process.once('beforeExit', () => {
    abort(new CliError('E_STUCK', 'The command was waiting for a promise that nothing can settle.'));
  });

  void runCommandLine(argv, terminal).then(exitOnceFlushed);
}

// A timer or socket that the user's code left open must not keep a finished command alive.
function exitOnceFlushed(code: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}
