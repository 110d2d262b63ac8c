import fs from 'node:fs';
import path from 'node:path';
import { readManifest, type Manifest, type PluginLocation } from '@sangreal/core';
import type { CommandContext } from '../frame/command-context';
import { tarballName } from '../plugins/plugin-request';
import { LOCAL } from './shipped-sources';
import type { CarriedPlugin } from './stage-plugins';

export const RUNTIME_FOLDER = 'vendor/sangreal';

/** The build's `package.json`. Whatever it names by a path is put into the build, so no registry is asked for it. */
export async function stageManifest(
  context: CommandContext,
  stage: string,
  plugins: { locations: readonly PluginLocation[]; carried: readonly CarriedPlugin[] },
): Promise<Manifest> {
  const { scripts, devDependencies = {}, workspaces, files, ...kept } = readManifest(context.root);
  const dependencies = { ...kept.dependencies };

  for (const { entry } of plugins.locations) {
    if (Object.hasOwn(devDependencies, entry)) dependencies[entry] ??= devDependencies[entry]!;
  }

  const inside = new Map([
    ['sangreal', RUNTIME_FOLDER],
    ...plugins.carried.map(({ name, folder }) => [name, folder] as const),
  ]);
  for (const [name, range] of Object.entries(dependencies)) {
    if (!inside.has(name) && LOCAL.test(range)) inside.set(name, await stageLocalPackage(context, range, stage));
  }
  for (const [name, folder] of inside) dependencies[name] = `file:${folder}`;

  const listed = (kept.sangreal?.plugins ?? []).map((entry) => {
    const carried = plugins.carried.find(({ location }) => !location.listedBy && location.entry === entry);
    return carried?.name ?? entry;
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

async function stageLocalPackage(context: CommandContext, range: string, stage: string): Promise<string> {
  const source = path.resolve(context.root, range.replace(/^\w+:/, ''));
  const vendor = path.join(stage, 'vendor');
  fs.mkdirSync(vendor, { recursive: true });

  if (fs.statSync(source).isFile()) {
    fs.copyFileSync(source, path.join(vendor, path.basename(source)));
    return `vendor/${path.basename(source)}`;
  }

  await context.npm(['pack', '--offline', '--loglevel=error', '--pack-destination', vendor], source);
  return `vendor/${tarballName(readManifest(source))}`;
}

/** Keeps the versions that the application was tested with. `npm install` drops what is not needed, and adds the rest. */
function stageLock(root: string, stage: string, { name, version, dependencies }: Manifest): void {
  const file = path.join(root, 'package-lock.json');
  if (!fs.existsSync(file)) return;

  type Lock = { packages?: Record<string, { resolved?: string; link?: boolean; dev?: boolean }> };
  const { packages = {} } = JSON.parse(new TextDecoder().decode(fs.readFileSync(file))) as Lock;

  const pinned = Object.entries(packages).flatMap(([place, entry]) => {
    const isLocal = entry.link || entry.resolved?.startsWith('file:') || !place.startsWith('node_modules/');
    return isLocal || entry.dev ? [] : [[place.replace(/^node_modules\/sangreal\//, `${RUNTIME_FOLDER}/`), entry]];
  });
  const all = { '': { name, version, dependencies }, ...Object.fromEntries(pinned) };
  writeManifest(stage, { name, version, lockfileVersion: 3, requires: true, packages: all }, 'package-lock.json');
}
