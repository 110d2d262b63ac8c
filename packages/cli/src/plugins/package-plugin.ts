import fs from 'node:fs';
import path from 'node:path';
import { loadPlugin, locatePlugins } from '@sangreal/core';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { addDeclarations } from './declarations';
import { tarballName } from './plugin-request';
import { scratchFolder } from './scratch-folder';
import { stagePlugin } from './stage-plugin';

export async function run(context: CommandContext): Promise<void> {
  const tarball = await packPlugin(context, context.root);
  context.output.success(`Packaged ${path.relative(context.terminal.cwd, tarball)}`);
}

/** Makes the plugin's tarball in a folder, and returns its path. */
export async function packPlugin(context: CommandContext, destination: string): Promise<string> {
  const { root, output } = context;
  const self = locatePlugins(root).find(({ kind }) => kind === 'self');
  if (!self) {
    throw new CliError('E_NOT_A_PLUGIN', 'This is an application, not a plugin: it has no descriptor.', {
      hint: 'Make one with "sangreal create-plugin NAME".',
    });
  }
  if (!self.manifest.name || !self.manifest.version) {
    throw new CliError('E_INVALID_MANIFEST', 'package.json needs a "name" and a "version".');
  }

  // A file and a class that disagree would otherwise stop the host's boot.
  await context.prepare();

  const stage = scratchFolder(context);
  const sources = stagePlugin(self, loadPlugin(self, context.loader.load), stage);
  await output.progress('Checking types', () =>
    addDeclarations(root, sources, { stage, scratch: scratchFolder(context) }),
  );

  fs.mkdirSync(destination, { recursive: true });
  await context.npm(['pack', '--offline', '--loglevel=error', '--pack-destination', destination], stage);
  return path.join(destination, tarballName(self.manifest));
}
