import path from 'node:path';
import {
  firstPartyNames,
  frameworkRoot,
  isFolderEntry,
  listedEntries,
  loadPlugin,
  locatePlugin,
  locatePlugins,
  messageOf,
  readManifest,
  type LoadedPlugin,
  type LoadModule,
  type PluginLocation,
} from '@sangreal/core';
import type { CommandContext } from '../frame/command-context';

/** A plugin as far as it can be read, so that a broken one can still be listed and removed. */
export interface KnownPlugin {
  readonly entry: string;
  readonly name: string;
  readonly location?: PluginLocation | undefined;
  readonly plugin?: LoadedPlugin;
  readonly problem?: string;
}

/** The application's plugins, with those that they bring along. */
export function installedPlugins(context: CommandContext): KnownPlugin[] {
  if (!context.inApplication) return [];

  const { root, loader } = context;
  const entries = listedEntries(readManifest(root), root);
  try {
    return locatePlugins(root).map((location) => read(location.entry, () => location, loader.load));
  } catch {
    return entries.map((entry) => read(entry, () => locatePlugin(entry, root), loader.load));
  }
}

/** A plugin that comes with Sangreal, installed or not. */
export function firstPartyPlugin(name: string): KnownPlugin | undefined {
  return firstPartyNames().includes(name) ? read(name, () => locatePlugin(name, frameworkRoot()), require) : undefined;
}

/** The one that a user means by its name, its package, its entry or a path to its folder. */
export function pickPlugin(
  plugins: readonly KnownPlugin[],
  text: string,
  context: CommandContext,
): KnownPlugin | undefined {
  const folder = path.resolve(context.terminal.cwd, text);
  return (
    plugins.find(({ name }) => name === text) ??
    plugins.find(({ entry, location }) => entry === text || location?.manifest.name === text) ??
    plugins.find(({ entry }) => isFolderEntry(entry) && path.resolve(context.root, entry) === folder)
  );
}

/** Where it comes from, for a listing. */
export function sourceOf({ entry, location }: KnownPlugin): string {
  const sources = { 'first-party': 'Sangreal', package: `package ${entry}`, folder: `folder ${entry}`, self: 'here' };
  const source = location ? sources[location.kind] : entry;
  return location?.listedBy ? `${source}, for ${location.listedBy.manifest.name ?? location.listedBy.entry}` : source;
}

function read(entry: string, locate: () => PluginLocation, load: LoadModule): KnownPlugin {
  let location: PluginLocation | undefined;
  try {
    location = locate();
    const plugin = loadPlugin(location, load);
    return { entry, name: plugin.name, location, plugin };
  } catch (error) {
    return { entry, name: isFolderEntry(entry) ? path.basename(entry) : entry, location, problem: messageOf(error) };
  }
}
