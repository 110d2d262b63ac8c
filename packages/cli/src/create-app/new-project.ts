import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { frameworkRoot, kebabCase, messageOf, naturalName, readManifest } from '@sangreal/core';
import { CliError } from '../frame/cli-error';
import type { CommandContext } from '../frame/command-context';
import { linkRunningCopy } from '../frame/own-copy';
import { writeFiles, type PlannedFile } from '../generator/write-files';

export interface ProjectOptions {
  inplace?: boolean;
  skipInstall: boolean;
  force?: boolean;
}

/** A new application or plugin, and the model of its templates. */
export interface NewProject {
  readonly folder: string;
  /** Its package's name: `music-store`. */
  readonly name: string;
  /** `Music Store` */
  readonly title: string;
  /** Where its `package.json` gets `sangreal`, which is on no registry. */
  readonly framework: string;
  /** The ranges of the tools that the framework is tested with, by package. */
  readonly versions: Readonly<Record<string, string>>;
}

type Context = CommandContext<{ name: string | undefined }, ProjectOptions>;

/** Decides a new project's name and folder. It writes nothing. */
export async function planProject({ args, options, prompts, terminal }: Context, kind: string): Promise<NewProject> {
  const ask = async (): Promise<string> => (prompts.available ? prompts.ask(`The name of the ${kind}:`) : '');
  const given = args.name ?? (options.inplace ? '.' : await ask());
  if (!given) throw new CliError('E_USAGE', `The ${kind} needs a name.`, { hint: 'Give one, or use --inplace.' });

  const here = options.inplace || given === '.';
  const folder = path.resolve(terminal.cwd, here ? '.' : given);
  const label = path.basename(path.resolve(terminal.cwd, given));
  const name = packageName(label, kind);

  if (!here && !options.force && fs.existsSync(folder) && !isEmptyFolder(folder)) {
    throw new CliError('E_FILE_EXISTS', `${given} already exists.`, {
      hint: 'Choose another name, or use --inplace inside it.',
    });
  }

  const { version, dependencies, devDependencies } = readManifest(frameworkRoot());
  const source = isCheckout() ? pathFrom(folder, frameworkRoot()) : `vendor/sangreal-${version}.tgz`;
  const versions = { ...(dependencies as Record<string, string>), ...(devDependencies as Record<string, string>) };
  return { folder, name, title: naturalName(label), framework: `file:${source}`, versions };
}

/** Writes a new project's files, and installs its packages. */
export async function createProject(context: Context, project: NewProject, files: PlannedFile[]): Promise<void> {
  const { options, output, prompts } = context;
  const { folder } = project;
  await writeFiles(folder, files, { force: options.force, prompts });

  // Even without an install, so that a later `npm install` finds what package.json names.
  if (!isCheckout()) await output.progress('Packing Sangreal into vendor/', () => packRunningCopy(context, folder));
  if (options.skipInstall) return linkRunningCopy(folder);

  try {
    const install = ['install', '--include=dev', '--no-audit', '--no-fund'];
    await output.progress('Installing packages', () => context.npm(install, folder));
  } catch (error) {
    throw new CliError('E_NPM_FAILED', `${messageOf(error)}\nThe files are in ${folder}; run "npm install" there.`);
  }
}

async function packRunningCopy(context: Context, folder: string): Promise<void> {
  const vendor = path.join(folder, 'vendor');
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), 'sangreal-pack-'));
  context.onEnd(() => fs.rmSync(stage, { recursive: true, force: true }));

  // npm 10 runs `prepare` even when told to ignore scripts, and only a checkout can run it.
  const { scripts, workspaces, ...manifest } = readManifest(frameworkRoot());
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify(manifest, null, 2));
  for (const entry of [...(manifest.files as string[]), 'README.md', 'LICENSE']) {
    const source = path.join(frameworkRoot(), entry);
    if (fs.existsSync(source)) fs.cpSync(source, path.join(stage, entry), { recursive: true });
  }

  fs.mkdirSync(vendor, { recursive: true });
  await context.npm(['pack', '--loglevel=error', '--pack-destination', vendor], stage);
}

function packageName(label: string, kind: string): string {
  // npm's names are ASCII, so accents are dropped.
  const plain = label.normalize('NFD').replace(/\p{M}/gu, '');
  const name = kebabCase(plain);
  const taken = name === 'sangreal' || name === 'node-modules';
  if (/^[a-z\d][\w .-]*$/i.test(plain) && !taken) return name;

  throw new CliError('E_INVALID_NAME', `"${label}" cannot be the name of the ${kind}.`, {
    hint: taken ? 'Choose another.' : 'Use letters, digits and "-", and start with a letter or digit.',
  });
}

function isCheckout(): boolean {
  return fs.existsSync(path.join(frameworkRoot(), 'packages', 'cli', 'src'));
}

function isEmptyFolder(folder: string): boolean {
  return fs.statSync(folder).isDirectory() && fs.readdirSync(folder).every((entry) => entry === '.git');
}

// Inside the checkout the path is relative, so that it holds in every clone. Elsewhere the project may be moved.
function pathFrom(folder: string, checkout: string): string {
  const target = folder.startsWith(checkout + path.sep) ? path.relative(folder, checkout) : checkout;
  return target.replaceAll(path.sep, '/');
}
