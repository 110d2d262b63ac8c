import vm from 'node:vm';
import type { Application } from '@sangreal/core';
import { beginSandbox } from '@sangreal/orm';
import * as sangreal from '@sangreal/runtime';
import type { CommandContext } from '../frame/command-context';
import { runRepl } from './repl';

export async function run(context: CommandContext<object, { sandbox: boolean; bootstrap: boolean }>): Promise<number> {
  const { options, output, prompts, environment } = context;
  const application = await context.boot({ bootstrap: options.bootstrap });
  putInScope(application);

  if (prompts.available) {
    output.line(`Domain classes and beans are in scope, in the ${environment} environment. Ctrl+D leaves.`);
    if (options.sandbox) output.line('Every change to the database is rolled back on exit.');
  }
  if (options.sandbox) context.onEnd(beginSandbox(application));

  return runRepl(context, `${environment}${options.sandbox ? ' sandbox' : ''}> `);
}

function putInScope(application: Application): void {
  const define = (name: string, get: () => unknown): void => {
    const set = (value: unknown): unknown => Object.defineProperty(globalThis, name, { value, writable: true });
    Object.defineProperty(globalThis, name, { configurable: true, get, set });
  };

  // The REPL shares its globals with the framework. A domain class may hide the web's `Event`, but not `Map`.
  const language = vm.runInNewContext('globalThis') as object;
  const isFree = (name: string): boolean => !(name in globalThis);
  const { beans } = application;

  for (const { shortName, value } of application.artefacts('domain')) {
    if (!(shortName in language)) define(shortName, () => value);
  }
  // A bean is built only when a line names it.
  for (const name of beans.names.filter(isFree)) define(name, () => beans.get(name));
  for (const [name, value] of Object.entries(sangreal)) if (isFree(name)) define(name, () => value);
}
