import http from 'node:http';
import net from 'node:net';
import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises';
import { SangrealError, type Application } from '@sangreal/core';
import type { LinkGenerator } from '../links/link-generator';
import { toPort } from '../settings';
import { createExpress } from './express-app';
import type { Health } from './health';
import { InFlight } from './in-flight';
import { listenOn, type ServerAddress } from './listen';
import { RequestBatches } from './request-batches';
import { dropSlowReaders } from './slow-readers';

export interface ListenOptions {
  /** Defaults to the setting `server.host`. */
  host?: string | undefined;
  /** Defaults to the setting `server.port`. With 0, any free port is used. */
  port?: number | undefined;
}

const LONGEST_QUEUE = 512;

/** An application's HTTP server: the bean `webServer`. Its `listen` serves one that `createApplication` made. */
export class WebServer {
  /** @internal What to give `http.createServer` or `https.createServer` along with `handler()`. */
  readonly serverOptions: http.ServerOptions;

  private readonly classes = {
    IncomingMessage: class extends http.IncomingMessage {},
    ServerResponse: class<Request extends http.IncomingMessage> extends http.ServerResponse<Request> {},
  };
  private readonly inFlight = new InFlight();
  private built: Promise<http.RequestListener> | undefined;
  private server: http.Server | undefined;
  /** Each plugin that needs requests to be over calls `close`, and one that is stuck is waited for only once. */
  private gaveUp = false;

  /** @internal */
  constructor(private readonly application: Application) {
    const { headers, request, keepAlive } = application.config.server.timeouts;

    this.serverOptions = {
      ...(this.classes as http.ServerOptions),
      headersTimeout: Math.min(headers, request || Infinity) * 1000,
      requestTimeout: request * 1000,
      keepAliveTimeout: keepAlive * 1000,
      connectionsCheckingInterval: Math.ceil(Math.min(30, headers / 2 || 30) * 1000),
    };
  }

  /** @internal The function that answers requests. It works behind any socket, also one that was opened for another application. */
  handler(): Promise<http.RequestListener> {
    return (this.built ??= this.build());
  }

  /** Starts to accept requests. */
  async listen(options: ListenOptions = {}): Promise<ServerAddress> {
    if (this.server) throw new SangrealError('E_ALREADY_LISTENING', 'The server is already listening.');

    const settings = this.application.config.server;
    const port = toPort(options.port ?? settings.port, 'The port');
    const server = (this.server = http.createServer(this.serverOptions));
    this.inFlight.closing = this.health.stopping = false;
    dropSlowReaders(server, settings.timeouts.send);

    try {
      server.on('request', await this.handler());
      return this.announce(await listenOn(server, options.host ?? settings.host, port));
    } catch (error) {
      this.server = undefined;
      throw error;
    }
  }

  /** @internal Tells absolute links where a socket is, when `serverURL` is not set. It gives the address of the application's root. */
  announce(address: ServerAddress): ServerAddress {
    const links = this.application.beans.get<LinkGenerator>('linkGenerator');
    links.localURL = address.url;
    return { ...address, url: address.url + links.contextPath };
  }

  /** @internal Reports that it is not ready for `server.timeouts.drain`, then refuses new connections. */
  async drain(): Promise<void> {
    const { server } = this;
    const { drain } = this.application.config.server.timeouts;
    if (!server) return;

    this.health.stopping = true;
    if (drain > 0) await pause(drain * 1000);

    // The system has already accepted the connections in its queue, and Node takes one of them a turn.
    let arrivals = 0;
    server.on('connection', () => arrivals++);
    for (let turns = 0; turns <= arrivals + 1 && turns < LONGEST_QUEUE; turns++) await nextTurn();
    stopAccepting(server);
  }

  /** Stops accepting requests, and waits for those in flight, for up to `server.timeouts.shutdown`. */
  close(): Promise<void>;
  /** @internal `linger` is the milliseconds to wait on top, for requests that are on their way over open connections. */
  close(options?: { linger?: number }): Promise<void>;
  async close({ linger = 0 }: { linger?: number } = {}): Promise<void> {
    const { server, inFlight } = this;
    const deadline = Date.now() + this.application.config.server.timeouts.shutdown * 1000;
    this.server = undefined;

    if (server) stopAccepting(server);
    inFlight.closing ||= server !== undefined;
    await inFlight.idle(this.gaveUp ? 0 : deadline - Date.now());

    if (linger > 0) {
      await pause(linger).then(() => nextTurn());
      await inFlight.idle(Math.max(0, deadline - Date.now()));
    }
    this.gaveUp ||= Date.now() >= deadline - 1;

    server?.closeAllConnections();
    server?.close(() => undefined);
  }

  private get health(): Health {
    return this.application.beans.get('health');
  }

  private async build(): Promise<http.RequestListener> {
    const { application, inFlight } = this;
    const answer = await application.ambient.run(() => createExpress(application, this.classes, inFlight));
    const answersProbe = this.health.responder();
    const batches = new RequestBatches();

    return (req, res) => {
      inFlight.begin();
      res.on('close', inFlight.end);
      if (!answersProbe(req, res)) void batches.join().then(() => answer(req, res));
    };
  }
}

// The HTTP server's own close() also cuts connections whose last response is written but not yet sent.
function stopAccepting(server: http.Server): void {
  if (server.listening) net.Server.prototype.close.call(server);
}
