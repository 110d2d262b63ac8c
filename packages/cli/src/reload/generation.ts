import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Application } from '@sangreal/core';
import type { WebServer } from '@sangreal/web';

/** One started application behind the socket. A full reload makes the next. */
export class Generation {
  private readonly open = new Set<ServerResponse>();

  private constructor(
    readonly application: Application,
    readonly web: WebServer,
    private readonly handler: RequestListener,
  ) {}

  /** After a failure nothing is left running. */
  static async start(application: Application): Promise<Generation> {
    await application.start();
    try {
      const web = application.beans.get<WebServer>('webServer');
      return new Generation(application, web, await web.handler());
    } catch (error) {
      await application.stop({ replaced: application.reloaded }).catch(() => undefined);
      throw error;
    }
  }

  /** Whether a request has yet to render. A response that is already streaming needs no more views or controllers. */
  get isAnswering(): boolean {
    return [...this.open].some((response) => !response.headersSent);
  }

  handle(request: IncomingMessage, response: ServerResponse): void {
    this.open.add(response);
    response.once('close', () => this.open.delete(response));
    this.handler(request, response);
  }

  /** Stops once its requests have finished. */
  async stop(options?: { replaced: boolean }): Promise<void> {
    await this.web.close();
    await this.application.stop(options);
  }
}
