import type { IncomingMessage, ServerResponse } from 'node:http';
import { requireSecretKey, type Application, type Config } from '@sangreal/core';
import { sendFailure } from '../error-page/send-failure';
import type { CommandContext } from '../frame/command-context';
import { BrowserRefresh } from '../reload/browser-refresh';
import { developmentBeans } from '../reload/development-beans';
import { LiveApplication } from '../reload/live-application';
import { OWN_PATH, sendOwnFile } from '../reload/own-files';
import { Reloader } from '../reload/reloader';
import { WatchList } from '../reload/watch-list';
import { isAllowedHost, UNKNOWN_HOST } from './allowed-hosts';
import { Socket, type Endpoint } from './socket';

export interface ServerOptions {
  port: number | undefined;
  host: string | undefined;
  https: boolean;
}

/**
 * The server of `run-app`. It reloads in every environment but production. Only in development does it show source
 * code and refresh browsers; in another, a broken boot ends the command and a broken edit leaves the old code serving.
 */
export class DevelopmentServer {
  private readonly socket: Socket;
  private readonly live: LiveApplication;
  private readonly reloader: Reloader | undefined;
  private readonly browsers: BrowserRefresh | undefined;
  private booted: Promise<void> | undefined;
  private announced: string | undefined;
  private stopping = false;

  constructor(private readonly context: CommandContext<object, ServerOptions>) {
    const { environment, options, root, loader } = context;
    const list = new WatchList(root, loader);

    this.browsers = environment === 'development' ? new BrowserRefresh() : undefined;
    this.live = new LiveApplication(context, list, { resources: this.browsers && developmentBeans(this.browsers) });
    this.socket = new Socket(this.onRequest, options.https ? certificateFor(root, options.host) : undefined);

    if (environment === 'production') return;
    this.reloader = new Reloader(context, this.live, list, {
      onReloaded: (summary) => this.onReloaded(summary),
      onFailed: (error) => this.onFailed(error),
    });
  }

  start(): Promise<void> {
    return (this.booted = this.reloader ? this.reloader.start(() => this.boot()) : this.boot());
  }

  /** Prints where the application is, unless that is known already. */
  announce(): void {
    const { live, socket, context } = this;
    const url = live.current?.web.announce(socket.address).url;
    if (url === undefined) return context.output.line(`Waiting for a fix. Browse to ${socket.address.url}`);

    if (url !== this.announced) context.output.success(`Server running. Browse to ${url}`);
    this.announced = url;
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await this.reloader?.close();

    this.socket.stopAccepting();
    this.browsers?.close();
    await this.live.stop();
  }

  private get config(): Config | undefined {
    return this.live.current?.application.config;
  }

  private async boot(): Promise<void> {
    const { live, socket } = this;
    let application: Application | undefined;

    await this.attempt(() => (application = live.create()).prepare());

    if (application && !live.failure) requireSecretKey(application);

    // The port comes before the boot, so that a second server never touches the first one's database.
    await socket.open(this.endpointFor(application?.config));
    if (!live.failure) await this.attempt(() => live.boot(application as Application));
    if (live.current) socket.adopt(live.current.web.serverOptions);
  }

  private async attempt(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      if (!this.browsers) throw error;
      this.live.failure = { error };
      this.context.report(error);
    }
  }

  /** With no settings, because they are what is broken, it guesses as well as it can. */
  private endpointFor(config: Config | undefined): Endpoint {
    const { HOST, PORT } = this.context.terminal.variables;
    const settings = config?.server ?? { host: HOST || '127.0.0.1', port: (PORT || 8080) as number };
    const { host = settings.host, port = settings.port } = this.context.options;
    return { host, port };
  }

  private async onReloaded(summary: string | undefined): Promise<void> {
    const { live, socket, context, config } = this;
    const { port, url } = socket.address;
    if (summary) context.output.line(summary);
    if (live.current) socket.adopt(live.current.web.serverOptions);

    try {
      await socket.moveTo(this.endpointFor(config));
    } catch (error) {
      context.report(error);
      context.output.warn(`The server stays at ${url}`);
    }

    this.announce();
    if (socket.address.port !== port) this.browsers?.moveTo(socket.address.port);
    this.browsers?.refresh();
  }

  private onFailed(error: unknown): void {
    this.context.report(error);
    this.browsers?.refresh();
  }

  private readonly onRequest = (request: IncomingMessage, response: ServerResponse): void => {
    this.answer(request, response).catch((error: unknown) => {
      this.context.report(error);
      response.destroy();
    });
  };

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const own = this.browsers && request.url?.split('?')[0]?.split(OWN_PATH)[1];
    await this.booted;

    // The server's own files need no application, and must not set off another try at a broken one.
    if (!own) await this.reloader?.settled();

    const { live, browsers, config, socket, context } = this;
    if (request.socket.destroyed) return;
    if (this.stopping) response.setHeader('Connection', 'close');

    const showsCode = ['development', 'test'].includes(context.environment);
    if (showsCode && !isAllowedHost(request.headers.host, socket.address.host, config)) {
      return void response.writeHead(403, { 'Content-Type': 'text/plain; charset=utf-8' }).end(UNKNOWN_HOST);
    }

    if (browsers) {
      if (own === 'events') return browsers.subscribe(response);
      if (own && sendOwnFile(own, response)) return;

      browsers.stamp(request);
      if (live.failure) return sendFailure(live.failure.error, request, response, { context, config, browsers });
    }
    live.current?.handle(request, response);
  }
}

function certificateFor(root: string, host: string | undefined): object {
  const { developmentCertificate } = require('./certificate') as typeof import('./certificate');
  return developmentCertificate(root, host);
}
