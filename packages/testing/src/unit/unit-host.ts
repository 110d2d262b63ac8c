import { injectionsOf, SangrealError, type Application, type Class, type Resources } from '@sangreal/core';
import { assemble } from '../application/assemble';
import { Host } from '../application/host';
import { useDatabase } from '../application/use-database';
import { toResources, type TestOptions } from '../application/test-options';

/** Gives each test a new application, with an empty database in memory and without `BootStrap`. */
export class UnitHost extends Host {
  private built: object[] = [];

  /** @param addSubject runs before each start */
  constructor(
    name: string,
    options: TestOptions,
    private readonly addSubject?: (application: Application) => void,
  ) {
    super(name, options);
  }

  /** The host of the running test, for a change that would outlast the test in any other. */
  static override current(user: string): UnitHost {
    const host = Host.current(user);
    if (host instanceof UnitHost) return host;

    throw new SangrealError('E_MISPLACED_CALL', `${user} is for unit tests.`, {
      hint: `Give ${host.name} the option "beans" or "artefacts" instead.`,
    });
  }

  /** Defines beans in the running application, and hands them to those that were built with the old ones. */
  redefine(define: Resources): void {
    const { application } = this;
    const { beans } = application;
    const changed = new Set<unknown>();

    const watched = Object.create(beans) as Record<string, unknown>;
    for (const method of ['add', 'factory', 'value', 'alias'] as const) {
      watched[method] = (...args: unknown[]) => {
        changed.add(args[0]);
        Reflect.apply(beans[method], beans, args);
      };
    }
    if (define(watched as unknown as typeof beans, application)) {
      throw new SangrealError('E_INVALID_OPTION', 'defineBeans cannot take an async function.');
    }

    for (const holder of [...this.built]) {
      const stale = injectionsOf(holder.constructor as Class).filter(({ bean }) => changed.has(bean));
      for (const { property, bean } of stale) Reflect.set(holder, property, beans.get(bean));
    }
  }

  protected override setUp(): Promise<void> {
    return Promise.resolve();
  }

  protected override async restoreData(): Promise<void> {
    await this.stopApplication();
    this.built = [];

    const resources: Resources = (beans, application) => {
      beans.addProcessor((bean) => this.built.push(bean));
      return toResources(this.options.beans)(beans, application);
    };
    const application = await assemble(this.options, { bootstrap: false, resources });

    this.addSubject?.(application);
    useDatabase(application, { url: undefined, dbCreate: 'update' });
    this.running = await application.start();
  }
}
