import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import type { Application } from '@sangreal/core';
import { listenOn, type WebServer } from '@sangreal/web';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { watchSources } from './watch-sources';

interface Options {
  port: number | undefined;
  host: string | undefined;
  https: boolean;
  debug: boolean;
}

export async function run(context: CommandContext<object, Options>): Promise<void> {
  const { options, output, root } = context;
  if (options.debug) (require('node:inspector') as typeof import('node:inspector')).open();

  let application = await context.prepare();
  const { host = application.config.server.host, port = application.config.server.port } = options;
  await refuseUnusablePort(host, port);

  await application.start();
  context.onEnd(() => application.stop());

  let handler = await webServerOf(application).handler();
  const server = createServer(context, webServerOf(application).serverOptions);
  server.on('request', (request, response) => handler(request, response));

  const address = await listenOn(server, host, port, options.https ? 'https' : 'http');
  context.onEnd(() => {
    // The HTTP server's own close() would cut a response that is still being sent.
    net.Server.prototype.close.call(server);
    return webServerOf(application).close();
  });

  const stopWatching = await watchSources(root, async (files) => {
    const previous = application;
    try {
      context.loader.invalidate(files);
      const next = await context.createApplication({ previous }).start();
      handler = await webServerOf(next).handler();
      webServerOf((application = next)).announce(address);

      output.line('Reloaded.');
      await webServerOf(previous).close();
      await previous.stop({ replaced: true });
    } catch (error) {
      context.report(error);
    }
  });
  context.onEnd(stopWatching);

  const stopped = context.untilStopped();
  output.success(`Server running. Browse to ${webServerOf(application).announce(address).url}`);
  await stopped;
}

// Tried before the boot, so that a second server never touches the first one's database.
async function refuseUnusablePort(host: string, port: number): Promise<void> {
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new CliError('E_USAGE', `${port} is not a port.`, { hint: 'Use a number from 0 to 65535.' });
  }
  // Node would take an empty host to mean every address.
  if (!host) throw new CliError('E_USAGE', '--host needs an address.');

  const probe = net.createServer((socket) => socket.destroy());
  await listenOn(probe, host, port);
  await new Promise((resolve) => probe.close(resolve));
}

function createServer({ options, root }: CommandContext<object, Options>, settings: http.ServerOptions): http.Server {
  if (!options.https) return http.createServer(settings);

  const { developmentCertificate } = require('./certificate') as typeof import('./certificate');
  return https.createServer({ ...settings, ...developmentCertificate(root, options.host) });
}

function webServerOf(application: Application): WebServer {
  return application.beans.get<WebServer>('webServer');
}
