import fs from 'node:fs';
import path from 'node:path';
import { SangrealError, type Application } from '@sangreal/runtime';
import type { Module } from '../modules/definition';
import type { ModuleTable } from '../modules/module-table';
import { bundleModule } from './bundle-module';
import { serve, type Bundles, type Element } from './bundles';

const FOLDER = 'built-resources';
const MANIFEST = 'manifest.json';

interface Manifest {
  readonly modules: Record<string, readonly Element[]>;
  readonly files: readonly string[];
}

/** Bundles every module into a build. */
export async function writeBundles(table: ModuleTable, application: Application, build: string): Promise<void> {
  const folder = path.join(build, FOLDER);
  const modules: Manifest['modules'] = {};
  fs.mkdirSync(folder, { recursive: true });

  for (const module of table.all) {
    const { elements, files } = await bundleModule(module, application, true);
    modules[module.name] = elements;
    for (const [name, contents] of files) fs.writeFileSync(path.join(folder, name), contents);
  }

  const manifest: Manifest = { modules, files: fs.readdirSync(folder) };
  fs.writeFileSync(path.join(folder, MANIFEST), JSON.stringify(manifest));
}

/** The bundles that a build brought. They need neither esbuild nor their sources. */
export class BuiltBundles implements Bundles {
  private constructor(private readonly modules: ReadonlyMap<string, readonly Element[]>) {}

  /** Serves them all at once, because the page that names one may have come from another machine. */
  static find(application: Application): BuiltBundles | undefined {
    const folder = path.join(application.root, FOLDER);
    if (!fs.existsSync(path.join(folder, MANIFEST))) return undefined;

    const { modules, files } = JSON.parse(fs.readFileSync(path.join(folder, MANIFEST), 'utf8')) as Manifest;
    serve(application, folder, files);
    return new BuiltBundles(new Map(Object.entries(modules)));
  }

  elementsOf({ name }: Module): readonly Element[] {
    const elements = this.modules.get(name);
    if (elements) return elements;

    throw new SangrealError('E_RESOURCE_BUILD', `The resource module "${name}" is not in this build.`, {
      hint: 'Define it in the environment in which the build is made.',
    });
  }
}
