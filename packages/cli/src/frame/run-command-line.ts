import { frameworkRoot, readManifest, resolveEnvironment } from '@sangreal/core';
import { TerminalOutput } from '../terminal/output';
import { TerminalPrompts } from '../terminal/prompts';
import { isInteractive, type Terminal } from '../terminal/terminal';
import { CliError } from './cli-error';
import { CommandContext, notInApplication } from './command-context';
import { ENVIRONMENT_WORDS, findCommand } from './find-command';
import { bindArguments, helpFor, parseUsage } from './parse-usage';
import { findProject } from './project';
import { refreshApplication } from './refresh-application';
import { reporterFor } from './report-error';

/** Runs one command line, and resolves to its exit code. It never rejects. */
export async function runCommandLine(argv: readonly string[], terminal: Terminal): Promise<number> {
  const report = reporterFor(argv, terminal);

  try {
    return await dispatch(argv, terminal, report);
  } catch (error) {
    report(error);
    return exitCodeOf(error);
  }
}

async function dispatch(
  argv: readonly string[],
  terminal: Terminal,
  report: (error: unknown) => void,
): Promise<number> {
  const output = new TerminalOutput(terminal);
  const { environment: leading, words } = splitEnvironment(argv);
  const [first = isInteractive(terminal) ? 'interactive' : 'help', ...rest] = words;

  if (['--version', '-v', '-V'].includes(first)) {
    output.line(readManifest(frameworkRoot()).version);
    return 0;
  }

  const project = findProject(terminal.cwd, terminal.variables);
  const command = findCommand(['--help', '-h'].includes(first) ? 'help' : first, project, leading);
  const { values, options } = parseUsage(command, rest);

  if (options.help) {
    output.line(helpFor(command, terminal.stdout.columns || 100));
    return 0;
  }
  if (!project && command.needsApplication !== false) notInApplication();

  const chosenEnvironment = chooseEnvironment(leading, options.env as string | undefined);
  const context = new CommandContext({
    args: await bindArguments(command, values, new TerminalPrompts(terminal)),
    options,
    terminal,
    project,
    environment: resolveEnvironment(chosenEnvironment, terminal.variables, command.environment),
    chosenEnvironment,
    pluginRoot: command.pluginRoot,
    report,
  });

  // The application's own code, and any process that it starts, must see the same environment.
  if (command.needsApplication !== false) terminal.variables.SANGREAL_ENV = context.environment;

  let code: unknown;
  try {
    if (project && (command.refresh ?? command.needsApplication !== false)) await refreshApplication(context);
    code = await command.load().run(context as never);
  } catch (error) {
    report(error);
    code = exitCodeOf(error);
  }

  const clean = await context.end();
  return (typeof code === 'number' && code) || (clean ? 0 : 1);
}

/** Takes `prod` or `--env NAME` off the front of a command line. */
function splitEnvironment(argv: readonly string[]): { environment?: string; words: readonly string[] } {
  const [first = '', second] = argv;
  if (first.startsWith('--env=')) return { environment: first.slice('--env='.length), words: argv.slice(1) };
  if (first === '--env') return { environment: second ?? '', words: argv.slice(2) };
  if (!ENVIRONMENT_WORDS.includes(first)) return { words: argv };
  if (second !== undefined && !second.startsWith('-')) return { environment: first, words: argv.slice(1) };

  throw new CliError('E_USAGE', `"${first}" picks the environment of the command that follows it.`, {
    hint: `Did you mean "sangreal ${first === 'test' ? 'test-app' : `${first} run-app`}"?`,
  });
}

function chooseEnvironment(...given: (string | undefined)[]): string | undefined {
  // An unset shell variable must not quietly become the default environment.
  if (given.includes('')) throw new CliError('E_USAGE', '--env needs the name of an environment.');

  const names = new Set(given.flatMap((name) => (name ? resolveEnvironment(name, {}) : [])));
  if (names.size > 1) throw new CliError('E_USAGE', `Choose one environment, not ${[...names].join(' and ')}.`);
  return [...names][0];
}

function exitCodeOf(error: unknown): number {
  return error instanceof CliError ? error.exitCode : 1;
}
