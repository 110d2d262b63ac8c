import fs from 'node:fs';
import path from 'node:path';
import { packageFolder, type Application, type PluginLocation } from '@sangreal/core';
import { isPackageName } from '../plugins/plugin-request';
import { stagePlugin } from '../plugins/stage-plugin';

/** A plugin whose sources are on this machine, and so has to travel in the build. */
export interface CarriedPlugin {
  readonly location: PluginLocation;
  /** The name of its package. */
  readonly name: string;
  /** Its folder in the build. */
  readonly folder: string;
}

/** Compiles each plugin that is used in place, or linked, into the build's `plugins/`. */
export function stagePlugins(
  application: Application,
  locations: readonly PluginLocation[],
  stage: string,
): CarriedPlugin[] {
  return locations.filter(isOnThisMachine).map((location) => {
    const { manifest, folder: source } = location;
    const name = isPackageName(manifest.name) ? manifest.name : `plugin-${path.basename(source).replace(/\W/g, '-')}`;
    const folder = `plugins/${name.replace('/', '-')}`;

    // One that does not load in this environment is carried all the same.
    const plugin = application.plugins.all.find(({ root }) => root === source) ?? { root: source };
    stagePlugin({ ...location, manifest: { ...manifest, name } }, plugin, path.join(stage, folder), { maps: true });
    return { location, name, folder };
  });
}

/** Stands in for `npm install`, so that the build runs where it was made, on the packages that are there. */
export function linkCarriedPlugins(plugins: readonly CarriedPlugin[], build: string): void {
  for (const { location, name, folder } of plugins) {
    link(path.join(build, folder), build, name);

    for (const needed of Object.keys(location.manifest.dependencies ?? {})) {
      const isShared = needed === 'sangreal' || plugins.some((other) => other.name === needed);
      const installed = isShared ? undefined : packageFolder(needed, location.folder);
      if (installed) link(installed, path.join(build, folder), needed);
    }
  }
}

function isOnThisMachine({ kind, folder }: PluginLocation): boolean {
  return kind === 'folder' || (kind === 'package' && !folder.split(path.sep).includes('node_modules'));
}

function link(target: string, owner: string, name: string): void {
  const file = path.join(owner, 'node_modules', name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.symlinkSync(target, file, 'junction');
}
