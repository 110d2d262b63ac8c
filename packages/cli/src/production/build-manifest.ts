import fs from 'node:fs';
import path from 'node:path';
import { readManifest, type Manifest, type PluginLocation } from '@sangreal/core';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { tarballName } from '../plugins/plugin-request';
import { scratchFolder } from '../plugins/scratch-folder';
import { packFolder, vendor } from './archives';
import { LOCAL } from './shipped-sources';
import type { CarriedPlugin } from './stage-plugins';

interface Contents {
  readonly locations: readonly PluginLocation[];
  readonly carried: readonly CarriedPlugin[];
  /** The folder of the `sangreal` package to ship. */
  readonly runtime: string;
}

/** The build's `package.json`. Whatever it names by a path is put into the build, so no registry is asked for it. */
export async function stageManifest(
  context: CommandContext,
  stage: string,
  { locations, carried, runtime }: Contents,
): Promise<Manifest> {
  const { scripts, devDependencies = {}, workspaces, files, ...kept } = readManifest(context.root);
  const dependencies = { ...kept.dependencies };

  for (const { entry } of locations) {
    if (Object.hasOwn(devDependencies, entry)) dependencies[entry] ??= devDependencies[entry]!;
  }

  const scratch = scratchFolder(context);
  const packed = (folder: string): string =>
    vendor(packFolder(folder, path.join(scratch, tarballName(readManifest(folder)))), stage);

  // npm crashes when an installed package has a folder as its peer, so what may be one is shipped as a tarball.
  const installed = locations.filter((location) => !carried.some((plugin) => plugin.location === location));
  const peers = installed.flatMap(({ manifest }) => Object.keys(manifest.peerDependencies ?? {}));

  const inside = new Map([['sangreal', packed(runtime)]]);
  for (const { name, folder } of carried)
    inside.set(name, peers.includes(name) ? packed(path.join(stage, folder)) : folder);

  for (const [name, range] of Object.entries(dependencies)) {
    if (!inside.has(name) && LOCAL.test(range))
      inside.set(name, vendor(await tarballOf(context, range, scratch), stage));
  }
  for (const [name, folder] of inside) dependencies[name] = `file:${folder}`;

  const listed = (kept.sangreal?.plugins ?? []).map((entry) => {
    return carried.find(({ location }) => !location.listedBy && location.entry === entry)?.name ?? entry;
  });

  const manifest = {
    ...kept,
    type: 'commonjs',
    scripts: { start: 'node server.js' },
    sangreal: { ...kept.sangreal, plugins: listed },
    dependencies,
  };
  writeManifest(stage, manifest);
  stageLock(context.root, stage, manifest);
  return manifest;
}

export function writeManifest(folder: string, manifest: object, file = 'package.json'): void {
  fs.writeFileSync(path.join(folder, file), `${JSON.stringify(manifest, null, 2)}\n`);
}

async function tarballOf(context: CommandContext, range: string, scratch: string): Promise<string> {
  const source = path.resolve(context.root, range.replace(/^(file|link|workspace):/, ''));
  if (!fs.existsSync(source)) {
    throw new CliError('E_BUILD_FAILED', `The dependency ${range} in package.json is no file or folder.`);
  }
  if (fs.statSync(source).isFile()) return source;

  await context.npm(['pack', '--offline', '--loglevel=error', '--pack-destination', scratch], source);
  return path.join(scratch, tarballName(readManifest(source)));
}

/** Keeps the versions that the application was tested with. `npm install` drops what is not needed, and adds the rest. */
function stageLock(root: string, stage: string, { name, version, dependencies }: Manifest): void {
  const file = path.join(root, 'package-lock.json');
  if (!fs.existsSync(file)) return;

  type Lock = { packages?: Record<string, { resolved?: string; link?: boolean; dev?: boolean }> };
  const { packages = {} } = JSON.parse(new TextDecoder().decode(fs.readFileSync(file))) as Lock;

  const pinned = Object.entries(packages).filter(([place, { link, resolved, dev }]) => {
    return place.startsWith('node_modules/') && !link && !dev && !resolved?.startsWith('file:');
  });
  const all = { '': { name, version, dependencies }, ...Object.fromEntries(pinned) };
  writeManifest(stage, { name, version, lockfileVersion: 3, requires: true, packages: all }, 'package-lock.json');
}
