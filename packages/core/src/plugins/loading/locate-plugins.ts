import fs from 'node:fs';
import path from 'node:path';
import { didYouMean } from '../../errors/did-you-mean';
import { SangrealError } from '../../errors/sangreal-error';
import { readManifest, type Manifest } from '../../manifest';
import { firstPartyFolder, firstPartyNames } from './first-party';

/** Where a plugin is. Finding that out runs none of its code. */
export interface PluginLocation {
  /** How a `package.json` lists it. */
  readonly entry: string;
  /** `self` is a plugin that runs on its own, as the application. */
  readonly kind: 'first-party' | 'package' | 'folder' | 'self';
  readonly folder: string;
  /** Its `*Plugin.ts` or `*Plugin.js`. A first-party plugin exports its descriptor from `sangreal/<entry>` instead. */
  readonly descriptor: string | undefined;
  readonly manifest: Manifest;
  /** The plugin that lists it, unless the application does. */
  readonly listedBy: PluginLocation | undefined;
}

const DESCRIPTOR = /^(\p{Lu}[\p{L}\p{N}_]*Plugin)\.[jt]s$/u;

/** The plugins that an application lists, each after those that it lists itself; last, its own descriptor, if any. */
export function locatePlugins(root: string): PluginLocation[] {
  const manifest = readManifest(root);
  const descriptor = findDescriptor(root);
  const self: PluginLocation[] = descriptor
    ? [{ entry: '.', kind: 'self', folder: root, descriptor, manifest, listedBy: undefined }]
    : [];
  const direct = listedEntries(manifest, root).map((entry) => locatePlugin(entry, root));

  // One copy of a plugin serves all that list it, and the application's copy wins.
  const known = new Map([...direct, ...self].map((location) => [identityOf(location), location]));
  const visited = new Set(self.map(() => fs.realpathSync(root)));
  const ordered: PluginLocation[] = [];

  const visit = (location: PluginLocation): void => {
    if (visited.has(location.folder) || location.kind === 'self') return;
    visited.add(location.folder);

    for (const entry of listedEntries(location.manifest, location.folder)) {
      const needed = known.get(entry) ?? locatePlugin(entry, root, location);
      if (!known.has(identityOf(needed))) known.set(identityOf(needed), needed);
      visit(known.get(identityOf(needed)) ?? needed);
    }
    ordered.push(location);
  };

  direct.forEach(visit);
  return [...ordered, ...self];
}

/** Finds one entry of the list of an application, or of one of its plugins. */
export function locatePlugin(entry: string, root: string, listedBy?: PluginLocation): PluginLocation {
  const from = listedBy?.folder ?? root;
  const subject = `The plugin "${entry}"${listedBy ? `, which "${identityOf(listedBy)}" needs,` : ''}`;

  const at = (kind: PluginLocation['kind'], folder: string): PluginLocation => {
    const descriptor = kind === 'first-party' ? undefined : findDescriptor(folder);
    if (descriptor || kind === 'first-party') {
      return { entry, kind, folder, descriptor, manifest: readManifest(folder), listedBy };
    }
    throw new SangrealError('E_NOT_A_PLUGIN', `"${entry}" is not a Sangreal plugin.`, {
      hint: `${folder} has no descriptor, such as NotesPlugin.ts.`,
    });
  };

  if (isFolderEntry(entry)) {
    const folder = path.resolve(from, entry);
    if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return at('folder', fs.realpathSync(folder));

    throw new SangrealError('E_PLUGIN_NOT_FOUND', `${subject} is not there: ${folder} is no folder.`, {
      hint: `Correct the path in package.json, or run "sangreal uninstall-plugin ${entry}".`,
    });
  }

  const { dependencies, devDependencies } = listedBy?.manifest ?? readManifest(root);
  const isDependency = Object.hasOwn({ ...devDependencies, ...dependencies }, entry);
  const installed = packageFolder(entry, from) ?? packageFolder(entry, root);
  const firstParty = firstPartyFolder(entry);

  // An installed plugin keeps its name, should a later Sangreal bring one that is called the same.
  if (installed && (!firstParty || (isDependency && findDescriptor(installed)))) return at('package', installed);
  if (firstParty) return at('first-party', firstParty);

  const install = `Run "sangreal install-plugin ${entry}".`;
  throw new SangrealError('E_PLUGIN_NOT_FOUND', `${subject} is not installed.`, {
    hint: isDependency ? 'Run "npm install".' : (didYouMean(entry, firstPartyNames()) ?? install),
  });
}

/** The `sangreal.plugins` of a manifest. */
export function listedEntries(manifest: Manifest, folder: string): string[] {
  const entries: unknown = manifest.sangreal?.plugins ?? [];
  if (Array.isArray(entries) && entries.every((entry) => typeof entry === 'string' && entry !== '')) {
    return entries as string[];
  }

  const file = path.join(folder, 'package.json');
  throw new SangrealError('E_INVALID_MANIFEST', `"sangreal.plugins" in ${file} is not a list of names.`, {
    hint: 'Write it as in ["propertyset", "../blog"].',
  });
}

export function isFolderEntry(entry: string): boolean {
  return /^\.\.?([\\/]|$)/.test(entry) || path.isAbsolute(entry);
}

/** The file that makes a folder a plugin. */
export function findDescriptor(folder: string): string | undefined {
  const files = fs.existsSync(folder) ? fs.readdirSync(folder).filter((file) => DESCRIPTOR.test(file)) : [];

  if (new Set(files.map((file) => path.parse(file).name)).size > 1) {
    throw new SangrealError('E_INVALID_PLUGIN', `${folder} has several descriptors: ${files.sort().join(', ')}.`, {
      hint: 'A plugin has one; move the others to src/.',
    });
  }

  // The TypeScript sorts after a compiled copy of it.
  const file = files.sort().at(-1);
  return file && path.join(folder, file);
}

/** The real folder of an installed package. Not `require.resolve`, which needs an export and remembers a miss. */
export function packageFolder(name: string, from: string): string | undefined {
  const candidate = path.join(from, 'node_modules', name);
  if (fs.existsSync(path.join(candidate, 'package.json'))) return fs.realpathSync(candidate);
  return path.dirname(from) === from ? undefined : packageFolder(name, path.dirname(from));
}

function identityOf({ kind, entry, manifest, folder }: PluginLocation): string {
  return kind === 'first-party' ? entry : (manifest.name ?? folder);
}
