import { isPlainObject, type Application } from '@sangreal/core';

/** Gives an application that has not started the mail server, Redis and other real services of another. */
export function useServicesOf(source: Application, target: Application): void {
  for (const path of target.plugins.all.flatMap(({ serviceSettings = [] }) => serviceSettings)) {
    const names = path.split('.');
    const group = valueAt(target.config, names.slice(0, -1));
    if (isPlainObject(group)) group[names.at(-1)!] = valueAt(source.config, names);
  }
}

function valueAt(tree: unknown, names: readonly string[]): unknown {
  return names.reduce((node, name) => Object(node)[name], tree);
}
