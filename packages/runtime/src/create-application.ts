import { Application, type ApplicationOptions } from '@sangreal/core';
import { BUILT_IN_PLUGINS } from './built-in-plugins';

/** Assembles an application from the framework and its plugins. Call `start` to boot it. */
export function createApplication(options: ApplicationOptions = {}): Application {
  return new Application({ ...options, plugins: [...BUILT_IN_PLUGINS, ...(options.plugins ?? [])] });
}
