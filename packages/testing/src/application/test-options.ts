import { isClass, type Class, type Config, type PluginSource, type Resources, type Settings } from '@sangreal/core';
import type { Domain } from '@sangreal/orm';
import type { Fixture } from '../data/fixture-files';

/** Beans by name, each an object or a class; or a function like that of `resources.ts`. */
export type BeanDefinitions = Readonly<Record<string, unknown>> | Resources;

/** How the application of a test differs from the one in its folder. */
export interface TestOptions {
  /** Domain classes that are not in `app/domain`. Those that are need no mention. */
  domains?: readonly Class<Domain<unknown>>[];
  /** Other classes that are not in `app/`, such as a controller or a service that the test declares. */
  artefacts?: readonly Class[];
  /** Beans to add, or to put in place of the application's. */
  beans?: BeanDefinitions;
  /** Settings that win over the files. */
  config?: Settings<Config>;
  /** Fixtures to load before each test. */
  fixtures?: readonly (string | Fixture)[];
  /** Plugins beside those in `package.json`. */
  plugins?: readonly PluginSource[];
  /** The application's folder. It defaults to the one that holds the test file. */
  root?: string;
}

export const TEST_OPTIONS = ['domains', 'artefacts', 'beans', 'config', 'fixtures', 'plugins', 'root'];

export function toResources(definitions: BeanDefinitions = {}): Resources {
  if (typeof definitions === 'function') return definitions;

  return (beans) => {
    for (const [name, bean] of Object.entries(definitions)) {
      if (isDeclaredClass(bean)) beans.add(name, bean);
      else beans.value(name, bean);
    }
  };
}

/** Unlike `isClass`, it is false for a plain function, such as `jest.fn()`. */
export function isDeclaredClass(value: unknown): value is Class {
  return isClass(value) && Function.prototype.toString.call(value).startsWith('class');
}
