import path from 'node:path';
import { sourceFile, type LoadModule } from '../artefacts/source-files';
import { SangrealError } from '../errors/sangreal-error';
import { isPlainObject } from '../plain-object';
import type { PluginManager } from '../plugins/plugin-manager';
import type { Config, Settings } from './config';
import { forEnvironment, mergeSettings, type SettingsTree } from './merge';

export type Variables = Readonly<Record<string, string | undefined>>;

/** Where an application's settings come from. */
export interface ConfigSources {
  readonly root: string | undefined;
  readonly environment: string;
  /** The environment variables. */
  readonly variables: Variables;
  readonly load: LoadModule;
}

/** Later sources win: plugins' defaults, the files in `app/conf`, environment variables, then `overrides`. */
export async function loadConfig(
  plugins: PluginManager,
  sources: ConfigSources,
  overrides: Settings<Config> = {},
): Promise<Config> {
  const tree: SettingsTree = {};

  for (const plugin of plugins.all) {
    mergeSettings(tree, forEnvironment(plugin.defaultConfig ?? {}, sources.environment));
  }

  mergeSettings(tree, readConfigFile('Config', sources));
  for (const plugin of plugins.all) {
    for (const [name, section] of Object.entries(plugin.configFiles ?? {})) {
      mergeSettings(tree, { [section]: readConfigFile(name, sources) });
    }
  }

  await plugins.run('doWithConfig', tree, sources);
  return mergeSettings(tree, overrides) as Config;
}

function readConfigFile(name: string, { root, environment, load }: ConfigSources): SettingsTree {
  const file = root && sourceFile(path.join(root, 'app', 'conf', name));
  if (!file) return {};

  const settings = load(file).default;
  if (isPlainObject(settings)) return forEnvironment(settings, environment);

  throw new SangrealError('E_INVALID_CONFIG', `app/conf/${path.basename(file)} does not export its settings.`, {
    hint: `Write "export default define${name}({ ... })".`,
  });
}
