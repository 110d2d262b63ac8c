import path from 'node:path';
import { Application, loadPlugin, locatePlugins, type ApplicationOptions } from '@sangreal/core';
import { BUILT_IN_PLUGINS } from './built-in-plugins';

/** Assembles an application from the framework and the plugins that its `package.json` lists. Call `start` to boot it. */
export function createApplication(options: ApplicationOptions = {}): Application {
  const { root, load = require } = options;
  const listed = root === undefined ? [] : locatePlugins(path.resolve(root)).map((found) => loadPlugin(found, load));
  return new Application({ ...options, plugins: [...BUILT_IN_PLUGINS, ...listed, ...(options.plugins ?? [])] });
}
