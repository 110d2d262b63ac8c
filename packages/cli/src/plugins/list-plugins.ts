import { firstPartyNames, frameworkRoot, locatePlugin } from '@sangreal/core';
import type { CommandContext } from '../frame/command-context';
import { refreshApplication } from '../frame/refresh-application';
import { installedPlugins, sourceOf } from './installed-plugins';

export async function run(context: CommandContext): Promise<void> {
  const { output, inApplication } = context;
  if (inApplication) await refreshApplication(context);
  const installed = installedPlugins(context);

  if (installed.length > 0) {
    const rows = installed.map((known) => {
      const { version = '', description = '' } = known.plugin ?? { description: '(broken)' };
      return [known.name, version, sourceOf(known), description];
    });
    output.table(rows, ['Installed', 'Version', 'From', 'Description']);
  } else if (inApplication) {
    output.line('No plugins are installed.');
  }

  const available = firstPartyNames()
    .filter((name) => !installed.some((known) => known.name === name))
    .map((name) => [name, locatePlugin(name, frameworkRoot()).manifest.description ?? '']);
  if (available.length > 0) {
    if (inApplication) output.line();
    output.table(available, ['Available', 'Description']);
    output.line('\nAdd one with "sangreal install-plugin NAME".');
  }

  for (const { problem } of installed) if (problem) output.warn(problem);
}
