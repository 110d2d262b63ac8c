import type { Application } from './application';

interface BootStrap {
  init?(): unknown;
  destroy?(): unknown;
}

/** Runs each `*BootStrap` class's `init`, and later the `destroy` of those that succeeded. */
export class Bootstraps {
  private readonly initialised: BootStrap[] = [];

  async init(application: Application): Promise<void> {
    for (const { value } of application.artefacts<new () => BootStrap>('bootstrap')) {
      const bootstrap = application.beans.inject(new value());
      await application.unitOfWork(() => bootstrap.init?.());
      this.initialised.push(bootstrap);
    }
  }

  /** One step for each `destroy`, the last to start first. */
  teardown(application: Application): (() => Promise<unknown>)[] {
    return this.initialised
      .splice(0)
      .reverse()
      .map((bootstrap) => () => application.unitOfWork(() => bootstrap.destroy?.()));
  }
}
