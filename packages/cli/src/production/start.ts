import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { filesUnder } from '@sangreal/core';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { buildFolderOf } from './build-folder';

interface Options {
  port: number | undefined;
  host: string | undefined;
  workers: number | undefined;
}

/** Runs the build in this process, so that a signal to the command is a signal to the server. */
export function run({ root, options, output }: CommandContext<object, Options>): Promise<number> {
  const { server } = buildFolderOf(root);
  if (!fs.existsSync(server)) {
    throw new CliError('E_NOT_BUILT', 'There is no build to start.', { hint: 'Run "sangreal build" first.' });
  }

  const builtAt = fs.statSync(server).mtimeMs;
  const sources = ['app', 'src'].flatMap((folder) => filesUnder(path.join(root, folder)));
  const newer = sources.find((file) => fs.statSync(file).mtimeMs > builtAt);
  if (newer) output.warn(`${path.relative(root, newer)} has changed since the last build.`);

  const flags = (['port', 'host', 'workers'] as const).flatMap((name) =>
    options[name] === undefined ? [] : `--${name}=${options[name]}`,
  );
  const entry = createRequire(server)('sangreal/server') as { run(file: string, argv: string[]): Promise<number> };
  return entry.run(server, flags);
}
