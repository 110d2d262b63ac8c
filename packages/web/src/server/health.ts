import type { IncomingMessage, ServerResponse } from 'node:http';
import { messageOf, type Application } from '@sangreal/core';

type Results = Record<string, 'up' | 'down'>;

/** The bean `health`. It answers `/health/live` and `/health/ready` ahead of middleware, filters and sessions. */
export class Health {
  /** @internal From here on the server is not ready, whatever the checks say. */
  stopping = false;
  private readonly checks = new Map<string, () => unknown>();
  private readonly running = new Map<string, Promise<unknown>>();
  private readonly failing = new Set<string>();

  /** @internal */
  constructor(private readonly application: Application) {}

  /** Adds to what `/health/ready` checks. A check fails by throwing, by giving false, or by taking too long. */
  addCheck(name: string, check: () => unknown): void {
    this.checks.set(name, check);
  }

  /** @internal A function that answers a request if it is a probe, and says whether it was. */
  responder(): (req: IncomingMessage, res: ServerResponse) => boolean {
    const { health, contextPath } = this.application.config.server;
    if (!health.path) return () => false;

    const own = `/${health.path}/`.replace(/\/+/g, '/');
    const nested = contextPath.replace(/\/$/, '') + own;

    return ({ url = '', method }, res) => {
      const prefix = url.startsWith(own) ? own : url.startsWith(nested) ? nested : undefined;
      if (prefix === undefined || (method !== 'GET' && method !== 'HEAD')) return false;

      const probe = /^(live|ready)\/?(?:\?|$)/.exec(url.slice(prefix.length))?.[1];
      if (probe === 'live') send(res, 'up');
      if (probe === 'ready') void this.answerReady(res);
      return probe !== undefined;
    };
  }

  private async answerReady(res: ServerResponse): Promise<void> {
    if (this.stopping) return send(res, 'stopping');

    const results = [...this.checks].map(async ([name, check]) => [name, await this.attempt(name, check)]);
    const checks = Object.fromEntries(await Promise.all(results)) as Results;
    send(res, Object.values(checks).includes('down') ? 'down' : 'up', checks);
  }

  private async attempt(name: string, check: () => unknown): Promise<'up' | 'down'> {
    const { application, running, failing } = this;
    const { timeout } = application.config.server.health;

    // Probes share a check that is under way, so that they do not pile up behind a database that hangs.
    const run = running.get(name) ?? application.unitOfWork(check).finally(() => running.delete(name));
    running.set(name, run);

    let timer: NodeJS.Timeout | undefined;
    const late = new Promise((_resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`No answer in ${timeout} s.`)), timeout * 1000);
    });

    try {
      if ((await Promise.race([run, late])) === false) throw new Error('It gave false.');
      if (failing.delete(name)) application.logger('web.health').info(`The check "${name}" passes again.`);
      return 'up';
    } catch (error) {
      if (!failing.has(name)) application.logger('web.health').error(`The check "${name}" fails: ${messageOf(error)}`);
      failing.add(name);
      return 'down';
    } finally {
      clearTimeout(timer);
    }
  }
}

function send(res: ServerResponse, status: 'up' | 'down' | 'stopping', checks?: Results): void {
  res.writeHead(status === 'up' ? 200 : 503, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' });
  res.end(JSON.stringify({ status, checks }));
}
