import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Application } from '@sangreal/runtime';
import type { Module } from '../modules/definition';
import { bundleModule } from './bundle-module';
import { serve, type Bundles, type Element } from './bundles';

interface Entry {
  readonly elements: readonly Element[];
  readonly folder: string;
  readonly names: readonly string[];
  /** When each of its sources was last changed. */
  readonly stamps: ReadonlyMap<string, number | undefined>;
}

/** Bundles a module when a page first asks for it, and again when one of its sources has changed. */
export class LiveBundles implements Bundles {
  private readonly entries = new Map<string, Promise<Entry | undefined>>();
  private readonly isProduction: boolean;

  constructor(private readonly application: Application) {
    this.isProduction = application.environment === 'production';
  }

  async elementsOf(module: Module): Promise<readonly Element[]> {
    // In turn, so that requests that come together share one build. One that failed is tried again.
    const earlier = this.entries.get(module.name) ?? Promise.resolve(undefined);
    const current = earlier.then((entry) => (entry && this.isFresh(entry) ? entry : this.build(module)));
    this.entries.set(
      module.name,
      current.catch(() => undefined),
    );

    const { folder, names, elements } = await current;
    serve(this.application, folder, names);
    return elements;
  }

  private isFresh({ stamps, folder }: Entry): boolean {
    return (
      this.isProduction || (fs.existsSync(folder) && [...stamps].every(([file, stamp]) => stampOf(file) === stamp))
    );
  }

  private async build(module: Module): Promise<Entry> {
    const { root, environment } = this.application;
    const folder = path.join(root, '.sangreal', 'resources', environment, module.name);
    const began = Date.now();
    const { elements, files, inputs } = await bundleModule(module, this.application, this.isProduction);

    fs.mkdirSync(folder, { recursive: true });
    for (const name of fs.readdirSync(folder))
      if (!files.has(name)) fs.rmSync(path.join(folder, name), { force: true });

    // Test files run in several processes, and none may see half a file.
    for (const [name, contents] of files) {
      const draft = `${folder}.${randomUUID()}`;
      fs.writeFileSync(draft, contents);
      fs.renameSync(draft, path.join(folder, name));
    }

    // A source that was saved during the build may have been read before that, so it counts as changed.
    const settled = (stamp: number | undefined): number | undefined =>
      stamp !== undefined && stamp >= began ? NaN : stamp;
    const stamps = new Map([...inputs].map((file) => [file, settled(stampOf(file))]));
    return { elements, folder, names: [...files.keys()], stamps };
  }
}

function stampOf(file: string): number | undefined {
  return fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs;
}
