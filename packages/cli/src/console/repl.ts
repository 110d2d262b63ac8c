import { once } from 'node:events';
import { createInterface } from 'node:readline';
import repl, { type REPLEval, type REPLServer } from 'node:repl';
import { PassThrough } from 'node:stream';
import { inspect, types } from 'node:util';
import { Context } from '@sangreal/core';
import type { CommandContext } from '../frame/command-context';
import { historyFile } from '../terminal/history';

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
  let lineDone = (): void => undefined;

  const server = start({
    prompt: '',
    input,
    output: terminal.stdout,
    terminal: false,
    writer(value: unknown) {
      failed ||= types.isNativeError(value);
      return inspect(value);
    },
  });
  server.displayPrompt = () => lineDone();
  server.once('exit', () => {
    open = false;
    lineDone();
  });

  for await (const line of createInterface({ input: terminal.stdin, crlfDelay: Infinity })) {
    await new Promise<void>((resolve) => {
      lineDone = resolve;
      input.write(`${line}\n`);
    });
    // Later lines may depend on the one that failed.
    if (failed || !open) break;
  }
  return failed ? 1 : 0;
}

function start(options: repl.ReplOptions): REPLServer {
  // In a context of its own, a Date or an array typed here would be foreign to the application.
  const server = repl.start({ ...options, useGlobal: true, ignoreUndefined: true, preview: false });
  const context = Context.current();
  const evaluate = server.eval;

  const evaluateAndAwait: REPLEval = (code, scope, file, done) => {
    const settle = (error: Error | null, result: unknown): void => {
      if (error || !types.isPromise(result)) return done(error, result);
      result.then(
        (value) => done(null, value),
        (reason: Error) => done(reason, undefined),
      );
    };
    context.run(() => evaluate.call(server, code, scope, file, settle));
  };
  return Object.assign(server, { eval: evaluateAndAwait });
}
