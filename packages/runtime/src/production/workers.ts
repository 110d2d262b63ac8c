import cluster, { type Worker } from 'node:cluster';
import { setTimeout as pause } from 'node:timers/promises';
import { requireSecretKey, SangrealError, type Application, type Logger } from '@sangreal/core';
import type { Build } from './build';
import { announcement, heard, stopSignal, type Signal } from './lifetime';
import { LATER_WORKER } from './serve';

const LONGEST_PAUSE = 30_000;

interface Child {
  readonly worker: Worker;
  /** Its exit code, or the signal that ended it. */
  readonly ended: Promise<number | string>;
}

/** Serves a build from several processes on one port, and resolves to the exit code. */
export async function superviseWorkers(build: Build, count: number, argv: readonly string[]): Promise<number> {
  const stopped = stopSignal();

  // This process only needs the settings and a logger.
  const application = build.createApplication({ scan: false });
  await application.prepare();
  requireSecretKey(application);
  refuseUnsharedState(application);

  cluster.setupPrimary({ exec: build.server, args: [...argv] });
  const log = application.logger('sangreal.server');
  const workers = new Workers(log);
  void stopped.then(() => (workers.stopping = true));

  let url: string | undefined;
  for (let number = 1; number <= count && (number === 1 || url); number++) url = await workers.start(number);

  const failed = url === undefined && !workers.stopping;
  if (url !== undefined) {
    log.info(announcement(url, application.environment, count));
    await stopped;
    log.info('Stopping: requests in flight will finish first.');
  }

  const { drain, shutdown } = application.config.server.timeouts;
  return (await workers.stop((drain + 2 * shutdown + 5) * 1000)) && !failed ? 0 : 1;
}

function refuseUnsharedState({ config: { session, dataSource } }: Application): void {
  const what =
    session.store === 'memory' ? 'sessions' : dataSource.url?.endsWith(':memory:') ? 'a database' : undefined;
  if (what) throw new SangrealError('E_INVALID_CONFIG', `Several workers cannot share ${what} in memory.`);
}

class Workers {
  stopping = false;
  private readonly children = new Set<Child>();
  private turn: Promise<unknown> = Promise.resolve();
  private hasBooted = false;

  constructor(private readonly log: Logger) {}

  /**
   * Workers boot one at a time, so that the schema update, migrations and `BootStrap` never race.
   * @returns where it listens, or nothing if it did not start
   */
  start(number: number): Promise<string | undefined> {
    const started = this.turn.then(() => (this.stopping ? undefined : this.boot(number)));
    this.turn = started;
    return started;
  }

  /** Whether every worker ended well, and in time. */
  async stop(limit: number): Promise<boolean> {
    this.stopping = true;
    await this.turn;

    const children = [...this.children];
    const tell = (signal: Signal): void => {
      for (const { worker } of children) worker.send({ sangreal: signal }, () => undefined);
    };
    const timer = setTimeout(() => children.forEach(({ worker }) => worker.process.kill('SIGKILL')), limit);

    tell('stop');
    await Promise.all(children.map(({ worker, ended }) => Promise.race([heard(worker, 'refusing'), ended])));
    tell('finish');

    const endings = await Promise.all(children.map(({ ended }) => ended));
    clearTimeout(timer);
    return endings.every((ending) => ending === 0);
  }

  private async boot(number: number): Promise<string | undefined> {
    const worker = cluster.fork({ SANGREAL_WORKER: String(number), [LATER_WORKER]: this.hasBooted ? 'true' : '' });
    const ended = new Promise<number | string>((resolve) => {
      worker.once('exit', (code, signal) => resolve(signal ?? code));
      worker.on('error', (error) => (worker.process.pid === undefined ? resolve(error.message) : undefined));
    });

    const ready = await Promise.race([heard(worker, 'ready'), ended]);
    if (typeof ready !== 'object') return undefined;

    const child = { worker, ended };
    this.hasBooted = true;
    this.children.add(child);

    void ended.then((ending) => {
      this.children.delete(child);
      if (this.stopping) return undefined;

      this.log.error(`Worker ${number} (process ${worker.process.pid}) ended with ${ending}. Another takes its place.`);
      return this.replace(number);
    });
    return ready.url;
  }

  // The boot may fail for a while, as when the database is away.
  private async replace(number: number): Promise<void> {
    for (let wait = 1000; !(await this.start(number)) && !this.stopping; wait = Math.min(2 * wait, LONGEST_PAUSE)) {
      this.log.error(`Worker ${number} did not start. The next try is in ${wait / 1000} s.`);
      await pause(wait);
    }
  }
}
