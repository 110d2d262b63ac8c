import { once } from 'node:events';
import { createInterface } from 'node:readline';
import repl, { type REPLEval, type REPLServer } from 'node:repl';
import { PassThrough } from 'node:stream';
import { inspect, types } from 'node:util';
import { Context } from '@sangreal/core';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { describeError } from '../frame/report-error';
import { historyFile } from '../terminal/history';

const EVALUATED = 'evaluated';

/** Reads and runs lines, each in the current context, until the input ends. Resolves to the exit code. */
export function runRepl(command: CommandContext, prompt: string): Promise<number> {
  return command.prompts.available ? converse(command, prompt) : runPiped(command);
}

async function converse({ terminal, output, root }: CommandContext, prompt: string): Promise<number> {
  const server = start({
    prompt,
    input: terminal.stdin,
    output: terminal.stdout,
    useColors: output.hasColour(),
    writer: (value: unknown) => show(value, output.hasColour()),
    breakEvalOnSigint: true,
  });

  const history = historyFile(root, 'console');
  if (history) server.setupHistory(history, () => undefined);

  await once(server, 'exit');
  return 0;
}

// Node's REPL would start each piped line without waiting for the one before, and quit at the end of the input.
async function runPiped({ terminal }: CommandContext): Promise<number> {
  const input = new PassThrough();
  let failed = false;
  let open = true;
  let outcome = 'value' as 'none' | 'value' | 'unfinished';
  let lineDone = (): void => undefined;

  const server = start({
    prompt: '',
    input,
    output: terminal.stdout,
    terminal: false,
    writer(value: unknown) {
      // What a line threw is written too.
      failed ||= outcome !== 'value';
      return show(value, false);
    },
  });
  server.displayPrompt = () => lineDone();
  server.on(EVALUATED, (error: unknown) => {
    if (!error) outcome = 'value';
    else if (error instanceof repl.Recoverable) outcome = 'unfinished';
  });
  server.once('exit', () => {
    open = false;
    lineDone();
  });

  for await (const line of createInterface({ input: terminal.stdin, crlfDelay: Infinity })) {
    await new Promise<void>((resolve) => {
      lineDone = resolve;
      outcome = 'none';
      input.write(`${line}\n`);
    });
    // Later lines may depend on the one that failed.
    if (failed || !open) break;
  }

  if (outcome === 'unfinished')
    throw new CliError('E_UNFINISHED_INPUT', 'The input ended in the middle of a statement.');
  return failed ? 1 : 0;
}

function show(value: unknown, colors: boolean): string {
  if (!types.isNativeError(value)) return inspect(value, { colors, depth: 4 });

  // The frames of the typed line say nothing new.
  return describeError(value).replace(/\n +at (.*\(|async )?REPL\d*:.*/g, '');
}

function start(options: repl.ReplOptions): REPLServer {
  // In a context of its own, a Date or an array typed here would be foreign to the application.
  const server = repl.start({ ...options, useGlobal: true, ignoreUndefined: true, preview: false });
  const context = Context.current();
  const evaluate = server.eval;

  const evaluateAndAwait: REPLEval = (code, scope, file, done) => {
    const settle = (error: Error | null, result: unknown): void => {
      if (!error && types.isPromise(result)) {
        result.then(
          (value) => settle(null, value),
          (reason: Error | undefined) => settle(reason ?? new Error('A promise was rejected.'), undefined),
        );
        return;
      }
      server.emit(EVALUATED, error);
      done(error, result);
    };
    context.run(() => evaluate.call(server, code, scope, file, settle));
  };
  return Object.assign(server, { eval: evaluateAndAwait });
}
