import { didYouMean } from '../errors/did-you-mean';
import { snakeCase } from '../names';
import { isPlainObject } from '../plain-object';
import type { Variables } from './load-config';
import { mergeSettings, type SettingsTree } from './merge';
import type { SettingRules } from './setting-rules';

const PREFIX = 'SANGREAL_';
const NOT_SETTINGS = ['SANGREAL_ENV', 'SANGREAL_CONFIG', 'SANGREAL_HOME', 'SANGREAL_WORKER'];

/** The settings that variables such as `SANGREAL_LOG_LEVEL` give. Each names a setting that the tree has. */
export function settingsInVariables(variables: Variables, tree: SettingsTree, rules: SettingRules): SettingsTree {
  const given = Object.keys(variables).filter((name) => name.startsWith(PREFIX) && !NOT_SETTINGS.includes(name));
  const known = new Map(given.length === 0 ? [] : pathsIn(tree).map((path) => [variableFor(path), path]));
  const settings: SettingsTree = {};

  // Sorted, so that a group comes before a setting inside it.
  for (const name of given.filter((other) => variables[other]).sort()) {
    const [, path] = [...known].find(([other]) => other.replaceAll('_', '') === name.replaceAll('_', '')) ?? [];
    if (path) {
      const texts = path.reduceRight((value: unknown, key) => ({ [key]: value }), variables[name]) as SettingsTree;
      mergeSettings(settings, rules.typed(texts, tree, { name, isText: true }));
      continue;
    }

    const hint = didYouMean(name, [...known.keys(), ...NOT_SETTINGS]);
    if (hint) rules.doubts.push(`The variable ${name} names no setting. ${hint}`);
  }
  return settings;
}

function variableFor(path: readonly string[]): string {
  return PREFIX + path.map(snakeCase).join('_').toUpperCase();
}

function pathsIn(tree: SettingsTree, above: readonly string[] = []): string[][] {
  return Object.entries(tree).flatMap(([name, value]) => {
    const path = [...above, name];
    return [path, ...(isPlainObject(value) ? pathsIn(value, path) : [])];
  });
}
