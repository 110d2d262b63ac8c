import { types } from 'node:util';
import { ViewError } from '../parser/view-error';

const located = new WeakSet<object>();

/**
 * Adds a view's file and line to an error that came out of it. The error stays the same object,
 * so that URL mappings and callers still know it by its class and code.
 */
export function locateError(error: unknown, file: string, statementLine: number): unknown {
  if (!types.isNativeError(error) || !Object.isExtensible(error)) {
    return new ViewError('E_VIEW', String(error), file, statementLine, { cause: error });
  }
  if (error instanceof ViewError || located.has(error)) return error;
  located.add(error);

  const stack = error.stack ?? '';
  const line = lineIn(stack, file, statementLine);
  const frame = `\n    at ${file}:${line}:1`;
  const framed = stack.includes(`${file}:${line}:`) ? stack : stack + frame;

  // The message of an error with a fault or a status is shown to whoever sent the request.
  const { fault, status } = error as { fault?: unknown; status?: unknown };
  const message = fault || status ? error.message : `${file}:${line}: ${error.message}`;
  const values = { stack: framed.replace(error.message, () => message), message, file, line };

  for (const [name, value] of Object.entries(values)) {
    Reflect.defineProperty(error, name, { value, writable: true, configurable: true });
  }
  return error;
}

// Compiled code keeps the view's lines, so a frame of the user's own code is more exact than its statement's start.
function lineIn(stack: string, file: string, statementLine: number): number {
  const top = stack.split('\n').find((frame) => /^\s+at /.test(frame) && !/\(<anonymous>\)$|node:/.test(frame)) ?? '';
  const at = top.indexOf(`${file}:`);
  return at < 0 ? statementLine : Number.parseInt(top.slice(at + file.length + 1), 10);
}
