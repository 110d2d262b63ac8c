import { inspect } from 'node:util';
import { causesOf, framesOf, isUsers, messageOf, SangrealError } from '@sangreal/core';
import { TerminalOutput } from '../terminal/output';
import type { Terminal } from '../terminal/terminal';
import { CliError } from './cli-error';

/** What prints the errors of one command line. */
export function reporterFor(argv: readonly string[], terminal: Terminal): (error: unknown) => void {
  const output = new TerminalOutput(terminal);
  return (error) => output.error(describeError(error, { full: argv.includes('--stacktrace') }));
}

/** An error as the user should read it: the message, then the frames of their own code, if it was involved. */
export function describeError(error: unknown, { full = false }: { full?: boolean } = {}): string {
  if (full) return inspect(error);
  if (error instanceof CliError) return error.message;

  const chain = causesOf(error);
  const own = chain.map((link) => framesOf(link).filter(isUsers)).findLast((frames) => frames.length > 0);
  if (own) return [headline(error), ...own].join('\n');

  // With no frame of the user's, an unforeseen error is a fault in the framework, whose stack a report needs.
  const original = chain.at(-1);
  const foreseen = original instanceof SangrealError || error instanceof SangrealError || isSystemError(original);
  return [headline(error), ...(foreseen ? [] : framesOf(original))].join('\n');
}

function headline(error: unknown): string {
  const { name } = Object(error) as Partial<Error>;
  return !name || name === 'Error' || error instanceof SangrealError
    ? messageOf(error)
    : `${name}: ${messageOf(error)}`;
}

function isSystemError(error: unknown): boolean {
  return (Object(error) as NodeJS.ErrnoException).syscall !== undefined;
}
