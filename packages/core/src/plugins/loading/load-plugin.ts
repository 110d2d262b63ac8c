import path from 'node:path';
import type { LoadModule } from '../../artefacts/source-files';
import { isClass, isSubclass, lineageOf } from '../../class';
import { messageOf, SangrealError } from '../../errors/sangreal-error';
import { Plugin, type LoadedPlugin } from '../plugin';
import { describePlugin } from '../plugin-manager';
import { requireFirstParty } from './first-party';
import type { PluginLocation } from './locate-plugins';

const LISTS = [
  'loadAfter',
  'loadBefore',
  'evict',
  'environments',
  'observe',
  'watchedResources',
  'pluginExcludes',
  'openSettings',
  'serviceSettings',
];

/** Runs a plugin's descriptor file and makes an instance of it. No hook runs. */
export function loadPlugin(location: PluginLocation, load: LoadModule): LoadedPlugin {
  const { descriptor, entry, folder, manifest } = location;
  const label = location.kind === 'self' ? (manifest.name ?? path.basename(folder)) : entry;

  try {
    const plugin = new (descriptor ? classIn(load(descriptor), descriptor) : firstPartyClass(entry))();
    plugin.root ??= folder;
    plugin.version ??= manifest.version;
    plugin.description ??= manifest.description;

    checkShape(plugin);
    return describePlugin(plugin);
  } catch (error) {
    throw new SangrealError('E_INVALID_PLUGIN', `The plugin "${label}" could not be loaded: ${messageOf(error)}`, {
      cause: error,
    });
  }
}

function classIn(exports: Record<string, unknown>, file: string): new () => Plugin {
  const { name, base } = path.parse(file);
  const value = exports[name] ?? exports.default;
  if (isSubclass(value, Plugin)) return value as new () => Plugin;

  // Its domain classes and controllers would go unrecognised in the same way.
  if (isClass(value) && lineageOf(value).some((ancestor) => ancestor.name === Plugin.name)) {
    throw new Error(
      `it uses another copy of sangreal than the application does. Remove the copy from its node_modules.`,
    );
  }
  throw new Error(`${base} does not export its descriptor. Write "export class ${name} extends Plugin".`);
}

function firstPartyClass(name: string): new () => Plugin {
  const found = Object.values(requireFirstParty(name)).find((value) => isSubclass(value, Plugin));
  if (found) return found as new () => Plugin;
  throw new Error(`sangreal/${name} exports no descriptor.`);
}

// Sources are not type-checked before they run, and a string or a list would be misread without a word.
function checkShape(plugin: Plugin): void {
  for (const [member, value] of Object.entries(plugin)) {
    if (LISTS.includes(member) && value !== undefined && !Array.isArray(value)) {
      throw new Error(`its ${member} must be a list.`);
    }
  }
  if (plugin.dependsOn !== undefined && (typeof plugin.dependsOn !== 'object' || Array.isArray(plugin.dependsOn))) {
    throw new Error(`its dependsOn must give a version range for each plugin, as in { propertyset: '*' }.`);
  }
}
