import { readManifest } from '@sangreal/core';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { npmProgram } from '../terminal/processes';
import { packPlugin } from './package-plugin';
import { scratchFolder } from './scratch-folder';

interface Options {
  dryRun: boolean;
  tag: string | undefined;
  access: string | undefined;
  otp: string | undefined;
}

export async function run(context: CommandContext<object, Options>): Promise<number> {
  const { dryRun, tag, access, otp } = context.options;
  const manifest = readManifest(context.root);
  const tarball = await packPlugin(context, scratchFolder(context));

  if (manifest.private) {
    throw new CliError('E_INVALID_MANIFEST', 'This plugin is private.', {
      hint: 'Remove "private" from package.json to publish it.',
    });
  }

  const flags = Object.entries({ tag, access, otp }).flatMap(([name, value]) => (value ? `--${name}=${value}` : []));
  if (dryRun) flags.push('--dry-run', '--offline');

  // On this terminal, because npm may ask for a login or a one-time password.
  const code = await context.node([npmProgram(context.terminal.variables), 'publish', tarball, ...flags]);
  if (code !== 0) return code;

  const release = `${manifest.name}@${manifest.version}`;
  context.output.success(dryRun ? `A dry run: ${release} was not published.` : `Published ${release}.`);
  return 0;
}
