import type { Application } from './application';

interface BootStrap {
  init?(): unknown;
  destroy?(): unknown;
}

/** Runs each `*BootStrap` class's `init`, and later the `destroy` of those that succeeded. */
export class Bootstraps {
  private readonly destroyers: (() => Promise<unknown>)[] = [];

  async init(application: Application): Promise<void> {
    for (const { value } of application.artefacts<new () => BootStrap>('bootstrap')) {
      const bootstrap = application.beans.inject(new value());
      await application.unitOfWork(() => bootstrap.init?.());

      // After a reload, the instance's classes and beans are still those of the application that ran `init`.
      if (bootstrap.destroy) this.destroyers.push(() => application.unitOfWork(() => bootstrap.destroy?.()));
    }
  }

  /** One step for each `destroy`, the last to start first. */
  teardown(): (() => Promise<unknown>)[] {
    return this.destroyers.splice(0).reverse();
  }
}
