import { isPlainObject } from '../plain-object';

export type SettingsTree = Record<string, unknown>;

/**
 * Merges settings into a tree. Groups are merged and copied; any other value, arrays included, replaces
 * the earlier one. `undefined` replaces nothing, so `port: process.env.X` keeps the default when X is unset.
 */
export function mergeSettings(target: SettingsTree, source: object): SettingsTree {
  for (const [key, value] of Object.entries(source)) {
    if (key === '__proto__') continue;

    const earlier = Object.hasOwn(target, key) ? target[key] : undefined;
    if (isPlainObject(value)) target[key] = mergeSettings(isPlainObject(earlier) ? earlier : {}, value);
    else target[key] = value === undefined ? earlier : value;
  }
  return target;
}

/** Applies the block of `environments` for this environment, and drops the others. */
export function forEnvironment(settings: object, environment: string): SettingsTree {
  return mergeSettings(...splitByEnvironment(settings, environment));
}

/** Copies of the settings for every environment, and of those for this one. */
export function splitByEnvironment(settings: object, environment: string): [SettingsTree, SettingsTree] {
  const { environments, ...common } = settings as { environments?: Record<string, object> };
  const specific = environments && Object.hasOwn(environments, environment) ? environments[environment] : undefined;
  return [mergeSettings({}, common), mergeSettings({}, specific ?? {})];
}
