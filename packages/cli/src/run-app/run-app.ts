import type { CommandContext } from '../frame/command-context';
import { DevelopmentServer, type ServerOptions } from './development-server';

interface Options extends ServerOptions {
  debug: boolean;
}

export async function run(context: CommandContext<object, Options>): Promise<void> {
  if (context.options.debug) (require('node:inspector') as typeof import('node:inspector')).open();
  if (context.environment !== 'production') {
    // Node keeps ten frames, which an error deep in the framework fills before it reaches the user's.
    Error.stackTraceLimit = Math.max(Error.stackTraceLimit, 50);
    outliveErrors(context.report);
  }

  const server = new DevelopmentServer(context);
  context.onEnd(() => server.stop());
  await server.start();

  const stopped = context.untilStopped();
  server.announce();
  await stopped;
}

// A forgotten `await`, or a throw in a timer, must not cost the sessions and the rows in memory.
function outliveErrors(report: (error: unknown) => void): void {
  const onError = (error: unknown): void => {
    // Writing about a closed pipe would fail in the same way, for ever.
    if ((error as NodeJS.ErrnoException | undefined)?.code !== 'EPIPE') report(error);
  };
  process.on('uncaughtException', onError).on('unhandledRejection', onError);
}
